"""The English that group_remarks.py knows.

A list of terms has the shell's wildcards: `*` is any letters, and `?` is one. A table of phrases
has an example and a regular expression in each row. Case is ignored, except within `(?-i:...)`.
"""

import re

from doobcore.paste.vocabulary import either

NAMED = "§"
"""Stands in a sentence for a generator, or for a list of them."""


def _any_of(terms: str) -> str:
    patterns = terms.replace("*", r"\w*").replace("?", r"\w").split()
    return rf"\b{either(*patterns)}\b"


def _finder(*patterns: str) -> re.Pattern[str]:
    return re.compile(either(*patterns), re.I)


_LETTER = r"(?:\\?xi|ξ|frob(?:enius)?|singer|f)"
_FACTOR = rf"{_LETTER}(?:(?:\^|\*\*)[({{]?-?[0-9]+[)}}]?|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)?"
_MINUS_ONE = r"(?P<minus>(?:-|±|\+-|minus )(?:1|one|id?|(?:the )?identity)|negation)"
_PRODUCT = rf"(?:[0-3]\+2\*?|-)?{_FACTOR}(?: ?\* ?{_FACTOR})*"
SYMMETRY = _finder(rf"(?<![^\W_])(?:{_MINUS_ONE}|{_PRODUCT})(?![^\W_])")
"""`-I`, `Singer`, `1+2xi` or `ξ³*f`."""

NUMERALS = {"one": 1, "single": 1, "two": 2, "both": 2, "three": 3, "four": 4, "five": 5}
COUNT = _finder(
    rf"(?<![\w^])(?:[0-9]{{1,3}}|{either(*NUMERALS)})(?= (?:generators?|matri(?:x|ces))\b)"
)
"""The `two` of `two generators`."""

_ORDINAL = _any_of("first second third fourth last 1st 2nd 3rd")

HARMLESS_PHRASES = {
    # Rings, sizes and polynomials
    "integers mod 4": r"(?:ring of )?integers mod(?:ulo)? 4|\bmod(?:ulo)? ?4\b",
    "(Z/4Z)^3": r"\(?\bZ[_/]?\{?4Z?\}?\)?(?:\^\w+)?",
    "GL(3, R)": r"(?-i:\b(?:[A-Z]{1,4}(?=\( ?[0-9n])|Aut|Integer\w+|Zmod)"
    r"\([^()]*(?:\([^()]*\))?\))",
    "MatrixGroup(3": r"\bMatrixGroup(?=\( ?[0-9])",
    "3 x 3": r"\b[0-9]+ ?[x×] ?[0-9]+(?:-(?=matri))?",
    "h = x^3+x+1": r"(?:\bh(?:\(x\))? ?= ?)?\b[xt](?:\^|\*\*)[0-9]+"
    r"(?: ?[-+] ?[0-9]?\*?[xt0-9](?:\^[0-9]+)?)+",
    "2^3 - 1": r"\b[CZ]?_?[0-9]+(?: ?[*^] ?[0-9]+)+(?: ?- ?1)?|(?<=[0-9])-1",
    "1, xi, xi^2": rf"\b1, ?{_LETTER}(?:, ?(?:{_FACTOR}|\.\.\.))+(?<!f)(?<!frobenius)",
    "xi is a root": rf"{_LETTER}(?: is|,)? a (?:primitive )?root\b",
    "order = 21": r"\|G\| ?=|\b(?:order|size|delta|gamma|Δ|seed|[mnpq]'*) ?= ?[0-9]+",
    "A^7 = I": r"\b\w\^[0-9]+ ?= ?[1I]\b",
    # The side on which matrices are read, and what one of them does
    "acts from the right": r"\bact\w* (?:on (?:rows|(?:row )?vectors|\S*4\S*) )?"
    r"(?:from|on) the right\b",
    "right action": r"\bright (?:action|multiplication)",
    "GAP's convention": r"\b(?:GAP|Magma|Sage|row|vector)\S* convention",
    "v -> v*A": r"\b([xv]) ?(?:\|?->|↦|→) ?(?:(?:xi|ξ) ?\*? ?\1\b|f\(\1\)|\1 ?[*^]? ?\w\b)",
    "sends xi to xi^2": r"(?:\b(?:send|map)\w* )?(?:xi|ξ) ?(?:->|↦|→|to) ?(?:xi|ξ)(?:\^2|²)",
    "e1 <-> e2": r"\be_?[0-9] ?(?:<?->|↦|→|↔) ?e_?[0-9]",
    "rows, not columns": r"(?:(?<=rows)|(?<=row vectors))\W+(?:and )?(?:not|rather than) "
    r"(?:on )?columns?\b",
    "doob acts on columns": r"(?:and )?\bdoob\S* acts? on columns",
    # Idioms
    "with respect to": r"\bwith respect to|\bits (?:order|size|generators)",
    "Frobenius group": r"\bFrobenius group|\b(?:semi-?)?direct product|\bprime power",
    "not abelian": r"\bnot (?:yet|edit|delete|abelian|cyclic|solvable|transitive|sure)\b",
    "see also": r"\bsee also|\bfile contains",
    "orders 2 and 3": r"\band (?=is |has |acts )|(?<=orders [0-9] )and(?= [0-9])",
    "GeneratorsOfGroup(G)": r"(?:Print\()?GeneratorsOfGroup\(\w+\)",
    "auto-generated": r"\b(?:auto\w*|file (?:was|is))[ -]generated(?: by a \w+)?",
    "generated on Monday": r"\bgenerated (?:on|by a script)",
    "first attempt": rf"(?:{_ORDINAL}|another) (?=try|attempt|example|test|run|week|year|paper)",
    "commutes with f": r"\b(?:commutes? with|normali[sz]es?|(?:norm|centr)ali[sz]er of) "
    rf"(?:an? |the )?{_FACTOR}",
    "with a perfect code": r"\bwith (?=(?:an? |no )?"
    r"(?:[0-9]+ [a-z]|order|entries|code|perfect|additive|best|kind))",
    "found with": r"\b(?:found|computed|checked|made|run|tested)(?: these| them| it)? with\b"
    r"(?: numpy)?",
    "one matrix a line": r"\bone \w* ?(?:per|a) line",
    "the subgroup generated": r"(?:^\W*|\b(?:a|the|cyclic) )subgroup"
    r"(?= (?:of (?:GL|Aut)\([^.]*\) )?generated)",
    "is a subgroup": r"\b(?:is|generates?) a subgroup",
    "Dear B.": r"^\W*(?:dear|hi|hello) [\w.]+|https?://\S+|\S+@\S+\.\w+",
    "**bold**": r"[-=*#~_]{3,}|(?<!\w)\*\*|\*\*(?![-\w(])|^\W*\* |\*/|/\*",
}
HARMLESS_PHRASE = _finder(*HARMLESS_PHRASES.values())

_CHANGING_TERMS = {
    "a side of action": """col cols column* left right premultipl?* postmultipl?* *transp* dual
        adjoint contragredient convention numpy fortran latex json opposite revers?* vertical*
        colonn?* spalte?* столб?*""",
    "an operation": """invers* invert inverted negat* squar* cube cubed product* power* scalar*
        commutator* conjugate conjugated thereof* times twice minus sign signs multiples""",
    "a further generator": """also too plus together along besides well another other further
        extra more adjoin* includ* contain* extend* enlarg* append* addition* add adds added
        adding missing etc""",
    "a choice": """former latter only alone just either except without instead not ?*n't ignor*
        omit* skip* drop* remov* exclud* discard* disregard* replac* separate* unused optional
        wrong old obsolete alternative* choose* pick* select*""",
}
CHANGING_PHRASES = {
    "y = Mx": r"(?-i:\b(?:[A-Z]|[AM] )[xv]\b)",
    "the centre of the group generated by": r"\bof the group generated",
    "generated by a swap, the matrices": r"\bgenerated by [^,]+, th",
    "and a swap": r"^\W*(?:and|or)\b|\b(?:and|or|with)\W*$|^\.\.\.$",
    "diag(1,1,3)": r"\[ ?\[|\w*(?:Mat|matrix|eye|diag)\(",
    "try generator 2": rf"{_ORDINAL}|\b(?:generator|matrix) #?[1-9]\b",
    "two groups": r"\b(?:two|three|several) groups",
    "each matrix generates": r"\beach (?:of|(?:\w+ )?generates)",
    "A*B": r"\S*(?:[*^@↦→±²³ᵀ]|->)\S*",
    "-A": rf"-{NAMED}|{NAMED} ?{NAMED}|(?-i:[{NAMED}GH])'(?!s)",
}
CHANGE = _finder(*map(_any_of, _CHANGING_TERMS.values()), *CHANGING_PHRASES.values())

OF_THE_GROUP = _finder(_any_of("*group gen?* G H use take try consider please"))
_POINTERS = """it its this these they them their those above below following one ones matrix
    matrices generat?* spanned vector vectors act acts acting action use take try consider want need
    mean apply restrict pass with"""
POINTER = _finder(NAMED, _any_of(_POINTERS), r"\b(?:of|by)\W*$")
"""It points at the generators."""

ORIGINS = {
    "generators of the stabilizer": r"\b(?:generators?|matrix|matrices) (?:of|for)\b(?!\W*$)",
    "this is the stabilizer": r"\b(?:from|(?:generates?|(?:this|it) is) (?:an?|the|my))\b",
    "found by chance": r"\b(?:found|computed|obtained|printed|produced|written|sent|made) "
    r"(?:by|with|in|on)\b",
}
ORIGIN = _finder(*ORIGINS.values())
"""What follows says where the generators come from, or what they generate."""

_DESCRIPTIVE_TERMS = """a an the this these they them their it here there that which what is are be
    been was were has have can could will would should may do does as at by for from in into of on
    over to under up if whether so all both each any no my our your i we you me us s let please
    thank hope help think believe expect know like want need work use used try tried take consider
    check checked test tested run search see look find found get got give given come came follow
    following above below list listed attached promised requested asked about discussed mentioned
    computed written printed pasted copied saved stored defined shown file line input output result
    example note format form notation syntax style usual standard same G H group matrix matrices
    generator generate generated generating gen set map element order size degree dimension rank
    delta gamma Δ ring module basis coordinate entry entries integer residue galois linear
    invertible random new small large largest full whole trivial simple nice good row vector image
    act acting action gap magma sage doob one two three four five seven cyclic abelian non
    nonabelian metacyclic solvable dihedral symmetric alternating maximal prime transitive
    transitively faithful faithfully regular regularly free freely cyclical cyclically irreducible
    irreducibly isomorphic commute involution swap shift cycle rotation reflection permutation
    permute companion diagonal identity multiplication automorphism symmetry symmetries fix fixes
    preserve keeps invariant polynomial default primitive triple code perfect additive partition
    exist admit paper table section theorem lemma interesting candidate"""
DESCRIPTIVE = _finder(either(r"[a-z]?_?[0-9]+\w{0,2}", *_DESCRIPTIVE_TERMS.split()) + "s?")
"""A number, or one of those terms or its plural. With no "and", no "with" and no "subgroup" among
them, they can describe a group but not change it."""

POWER = _finder(_any_of("square squared cube cubed inverse power product"))
_TITLE_TERMS = """the a an of for by in on order row rows [0-9]+ matrix generator element map
    automorphism multiplication cycle"""
PART_OF_A_TITLE = _finder(
    r"\b(?:matrix|generator) [a-z][0-9]?\b",  # Matrix B
    r", (?=(?:of )?order)",
    _ORDINAL,
    _any_of(_TITLE_TERMS),
    rf"[\s:=().#{NAMED}]",
)
