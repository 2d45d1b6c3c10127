"""Refuse a remark in a group file that, taken at its word, could change the group.

A remark is any text that is not read as a generator: a comment, a title, a line of a letter. To
change the group, a sentence must bring in something new, or say what to do with what is there. So
each sentence must pass four tests:

1. Any symmetry that it names, such as xi, f or -1, is one of the generators. That is computed.
2. It has no formula, and no term for a side, an operation or a choice.
3. If it names only some of the generators, it starts with them and does not speak of the group.
4. If it points at the generators, by a name or by "it" or "these", all its terms are known to be
   harmless. Any term may stand in a sentence that does not, and in one that tells their origin.

A title that only names the matrix below it, as "Frobenius:" does, passes as it is.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from doobcore.files.group_json import SEVERAL_GROUPS
from doobcore.partition import Matrix
from doobcore.paste.tokens import Line
from doobcore.paste.vocabulary import either
from doobcore.runtime.errors import InputError, brief

MatrixOf = Callable[[str], Matrix | None]
"""Gives the matrix of a symmetry such as `xi^3*f`, or None if the text is no symmetry."""

_LONGEST_REMARK = 2000
"""In characters. Some patterns below take a time that grows as its square."""
_NAMED = "§"
"""Stands in a sentence for the name of a generator."""
_NEUTRAL = " 0 "
"""Stands for a harmless phrase."""


def _any_of(terms: str) -> str:
    return rf"\b{either(*terms.split())}\b"


_LETTER = r"(?:\\?xi|ξ|frob(?:enius)?|singer|f)"
_FACTOR = rf"{_LETTER}(?:(?:\^|\*\*)[({{]?-?[0-9]+[)}}]?|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)?"
_MINUS_ONE = r"(?:-|±|\+-|minus )(?:1|one|id?|(?:the )?identity)|negation"
_SYMMETRY = re.compile(
    rf"(?<![^\W_])(?:(?P<minus>{_MINUS_ONE})|(?:[0-3]\+2\*?|-)?{_FACTOR}(?: ?\* ?{_FACTOR})*)"
    r"(?![^\W_])",
    re.I,
)
_ORDINAL = r"first second third fourth last 1st 2nd 3rd"
_NUMERALS = {"one": 1, "single": 1, "two": 2, "both": 2, "three": 3, "four": 4, "five": 5}
_COUNT = re.compile(
    rf"(?<![\w^])([0-9]{{1,3}}|{'|'.join(_NUMERALS)})(?= (?:generators?|matrix|matrices)\b)", re.I
)
_GROUP_HEADING = re.compile(r"[#/% ]*(?:(?:sub)?group|case|example) #?[0-9]+\b", re.I)
_SWITCHED_OFF = re.compile(r"[#/%* ]*(?:\w+ ?:?= ?)?[][][-0-9\s,[\]]*(?:\* ?One\(.*\))?[;*/ ]*")
"""A matrix, or a row of one, that was commented out."""
_END_OF_SENTENCE = re.compile(r"(?<!\b[A-Z])[.!?]\s|;\s|(?:,| and) (?=\w+ (?:is|has|=) )")
_LINK = r"\b(?:and|or|with|of)\b"

_HARMLESS_PHRASE = re.compile(
    either(
        # Rings, sizes and polynomials
        r"(?:ring of )?integers mod(?:ulo)? 4|\bmod(?:ulo)? ?4\b|\(?\bZ[_/]?\{?4Z?\}?\)?(?:\^\w+)?",
        r"(?-i:\b(?:[A-Z]{1,4}(?=\( ?[0-9n])|Aut|Integer\w+|Zmod)\([^()]*(?:\([^()]*\))?\))",
        r"\bMatrixGroup(?=\( ?[0-9])|\b[0-9]+ ?[x×] ?[0-9]+(?:-(?=matri))?",
        r"(?:\bh(?:\(x\))? ?= ?)?\b[xt](?:\^|\*\*)[0-9]+(?: ?[-+] ?[0-9]?\*?[xt0-9](?:\^[0-9]+)?)+",
        r"\b[CZ]?_?[0-9]+(?: ?[*^] ?[0-9]+)+(?: ?- ?1)?|(?<=[0-9])-1",
        rf"\b1, ?{_LETTER}(?:, ?(?:{_FACTOR}|\.\.\.))+(?<!f)(?<!frobenius)",  # The basis
        rf"{_LETTER}(?: is|,)? a (?:primitive )?root\b",
        r"\|G\| ?=|\b(?:order|size|delta|gamma|Δ|seed|[mnpq]'*) ?= ?[0-9]+|\b\w\^[0-9]+ ?= ?[1I]\b",
        # The side on which matrices are read
        r"\bact\w* (?:on (?:rows|(?:row )?vectors|\S*4\S*) )?(?:from|on) the right\b",
        r"\bright (?:action|multiplication)|\b(?:GAP|Magma|Sage|row|vector)\S* convention",
        r"\b([xv]) ?(?:\|?->|↦|→) ?(?:(?:xi|ξ) ?\*? ?\1\b|f\(\1\)|\1 ?[*^]? ?\w\b)",
        r"(?:\b(?:send|map)\w* )?(?:xi|ξ) ?(?:->|↦|→|to) ?(?:xi|ξ)(?:\^2|²)",
        r"\be_?[0-9] ?(?:<?->|↦|→|↔) ?e_?[0-9]",
        r"(?:(?<=rows)|(?<=row vectors))\W+(?:and )?(?:not|rather than) (?:on )?columns?\b",
        r"(?:and )?\bdoob\S* acts? on columns|\bwith respect to|\bits (?:order|size|generators)",
        # Idioms
        r"\bFrobenius group|\b(?:semi-?)?direct product|\bprime power",
        r"\bfile contains|\bnot (?:yet|edit|delete|abelian|cyclic|solvable|transitive|sure)\b",
        r"\bsee also|\band (?=is |has |acts )|(?<=orders [0-9] )and(?= [0-9])",
        r"(?:Print\()?GeneratorsOfGroup\(\w+\)",
        r"\b(?:auto\w*|file (?:was|is))[ -]generated(?: by a \w+)?|\bgenerated (?:on|by a script)",
        rf"(?:{_any_of(_ORDINAL)}|another) (?=try|attempt|example|test|run|week|year|paper)",
        rf"\b(?:commutes? with|normali[sz]es?|(?:norm|centr)ali[sz]er of) (?:an? |the )?{_FACTOR}",
        r"\bwith (?=(?:an? |no )?(?:[0-9]+ [a-z]|order|entries|code|perfect|additive|best|kind))",
        r"\b(?:found|computed|checked|made|run|tested)(?: these| them| it)? with\b(?: numpy)?",
        r"\bone \w* ?(?:per|a) line",
        r"(?:^\W*|\b(?:a|the|cyclic) )subgroup(?= (?:of (?:GL|Aut)\([^.]*\) )?generated)",
        r"\b(?:is|generates?) a subgroup",
        r"^\W*(?:dear|hi|hello) [\w.]+|https?://\S+|\S+@\S+\.\w+",
        r"[-=*#~_]{3,}|(?<!\w)\*\*|\*\*(?![-\w(])|^\W*\* |\*/|/\*",
    ),
    re.I,
)
"""These are taken out before the four tests, which some of their terms would fail."""
_PART_OF_A_TITLE = re.compile(
    either(
        r"\b(?:matrix|generator) [a-z][0-9]?\b|, (?=(?:of )?order)",
        _any_of(rf"{_ORDINAL} the an? of for by in on order rows? [0-9]+"),
        _any_of("matrix generator element map automorphism multiplication cycle"),
        rf"[\s:=().#{_NAMED}]",
    ),
    re.I,
)
_POWER = _any_of("squared? cubed? inverse power product")
_CHANGING = re.compile(
    either(
        # A side of action
        _any_of(r"col(?:umn\w*|s)? left right (?:pre|post)multipl\w+ dual adjoint contragredient"),
        _any_of(r"convention numpy fortran latex json opposite revers\w+ vertical\w*"),
        r"transp\w*|(?-i:\b(?:[A-Z]|[AM] )[xv]\b)|\b(?:colonn|spalte|столб)\w+",
        # An operation
        _POWER,
        _any_of(r"(?:invers|negat|squar|product|power|scalar|commutator)\w* conjugated?"),
        r"\binvert(?:ed)?\b|\bthereof|\bof the group generated",
        _any_of("times twice minus signs? multiples"),
        # A further generator
        _any_of(r"also too plus together along besides well another other further extra more"),
        _any_of(r"(?:adjoin|includ|contain|extend|enlarg|append|addition)\w*"),
        _any_of("add(?:s|ed|ing)? missing etc"),
        r"^\.\.\.$|\bgenerated by [^,]+, th",
        r"^\W*(?:and|or)\b|\b(?:and|or|with)\W*$|\[ ?\[|\w*(?:Mat|matrix|eye|diag)\(",
        # A choice
        _any_of(rf"{_ORDINAL} former latter only alone just either except without instead not"),
        _any_of(r"(?:ignor|omit|skip|drop|remov|exclud|discard|disregard|replac|separate)\w*"),
        _any_of(r"unused optional wrong old obsolete alternative\w* \w+n't"),
        r"\b(?:generator|matrix) #?[1-9]\b|\b(?:choose|pick|select|(?:two|three|several) groups)",
        r"\beach (?:of|(?:\w+ )?generates)",
        # A formula
        rf"\S*(?:[*^@↦→±²³ᵀ]|->)\S*|-{_NAMED}|{_NAMED} ?{_NAMED}|(?-i:[{_NAMED}GH])'(?!s)",
    ),
    re.I,
)
"""What fails the second test."""
_OF_THE_GROUP = re.compile(_any_of(r"\w*group gen\w+ G H use take try consider please"), re.I)
_POINTER = re.compile(
    either(
        _NAMED,
        _any_of(r"it its this these they them their those above below following ones?"),
        _any_of(r"matrix matrices generat\w+ spanned vectors? acts? acting action"),
        _any_of(r"use take try consider want need mean apply restrict pass with"),
        r"\b(?:of|by)\W*$",
    ),
    re.I,
)
_ORIGIN = re.compile(
    either(
        r"\b(?:generators?|matrix|matrices) (?:of|for)\b(?!\W*$)",
        r"\b(?:from|(?:generates?|(?:this|it) is) (?:an?|the|my))\b",
        r"\b(?:found|computed|obtained|printed|produced|written|sent|made) (?:by|with|in|on)\b",
    ),
    re.I,
)
"""What follows says where the generators come from, or what they generate."""
_HARMLESS_TERMS = rf"""{_NAMED} [a-z]?_?[0-9]+\w{{0,2}} an? the this these they them their it
    here there that which what is are be been was were has have can could will would should may
    do does as at by for from in into of on over to under up if whether so all both each any no
    my our your i we you me us s let please thank hope help think believe expect know like want
    need work use used try tried take consider check checked test tested run search see look find
    found get got give given come came follow following above below list listed attached promised
    requested asked about discussed mentioned computed written printed pasted copied saved stored
    defined shown file line input output result example note format form notation syntax style
    usual standard same G H group matrix matrices generator generate generated generating gen set
    map element order size degree dimension rank delta gamma Δ ring module basis coordinate entry
    entries integer residue galois linear invertible random new small large largest full whole
    trivial simple nice good row vector image act acting action gap magma sage doob one two three
    four five seven cyclic abelian non nonabelian metacyclic solvable dihedral symmetric
    alternating maximal prime (?:transitive|faithful|regular|free|cyclical)(?:ly)? irreducibl[ey]
    isomorphic commute involution swap shift cycle rotation reflection permutation permute
    companion diagonal identity multiplication automorphism symmetry symmetries fix fixes
    preserve keeps invariant polynomial default primitive triple code perfect additive partition
    exist admit paper table section theorem lemma interesting candidate"""
_HARMLESS_TERM = re.compile(either(*_HARMLESS_TERMS.split()) + "s?", re.I)
"""With no "and", no "with" and no "subgroup" among them, these can describe but not change."""
_ARTICLE = re.compile(
    r"(?:\ba|^\W*A) (?!(?:is|has|and|or|as|gen\w+s|acts|to|for|please)\b)(?=[a-z0-9]\S)"
)
"""Matrices are often called a or A."""
_INITIAL = re.compile(r"(?:^\W*|\b(?:by|from) )(?:[A-Z]\. ?)+(?=[A-Z][a-z])")
_ONE_NAME = rf"(?:the )?(?:matri\w+ |generators? )?{_NAMED}(?: (?:map|cycle|automorphism))?"
_LIST_OF_NAMES = re.compile(rf"{_ONE_NAME}(?:(?:,? and |, ?){_ONE_NAME})*", re.I)


def _sentences(remarks: Sequence[Line]) -> Iterator[Line]:
    """Each has the number of its last line. A link such as "of" carries one over a line end."""
    joined: list[Line] = []
    for number, text in sorted(remarks):
        if len(text) > _LONGEST_REMARK:
            raise InputError(f"line {number}: a remark has over {_LONGEST_REMARK:,} characters")
        if _SWITCHED_OFF.fullmatch(text):
            continue
        text = " ".join(text.lstrip("#%/ ").split())
        if joined and joined[-1].number == number - 1:
            before = joined[-1].text
            is_linked = re.match(_LINK, text) or re.search(_LINK + "$", before)
            if is_linked and len(before) < _LONGEST_REMARK:
                text = f"{joined.pop().text} {text}"
        joined.append(Line(number, text))
    for number, text in joined:
        yield from (Line(number, sentence) for sentence in _END_OF_SENTENCE.split(text))


def _formula(symmetry: re.Match[str]) -> str:
    """As `--symmetry` takes it."""
    if symmetry["minus"]:
        return "-1"
    text = re.sub(r"singer|ξ|\\xi", "xi", symmetry[0].lower())
    return re.sub("frob(?:enius)?", "f", text)


def _letters(text: str) -> str:
    """Which of xi and f it names, whatever their powers."""
    formulas = " ".join(map(_formula, _SYMMETRY.finditer(text)))
    return " ".join(letter for letter in ("xi", "f") if letter in formulas)


class Titled(NamedTuple):
    """A statement with generators, which may have a title above it and comments beside it."""

    line: int
    name: str
    count_of_generators: int = 1


@dataclass(frozen=True)
class Reading:
    """What was read from a file, to which its remarks are held."""

    generators: Sequence[Matrix | None]
    names: Mapping[str, Matrix]
    titled_lines: Mapping[int, Titled]
    """Each such statement, by its lines and by the line of the remark above it."""
    matrix_of: MatrixOf

    def check(self, remarks: Sequence[Line]) -> None:
        headings = [number for number, text in sorted(remarks) if _GROUP_HEADING.match(text)]
        if len(headings) > 1:
            raise InputError(f"line {headings[1]}: {SEVERAL_GROUPS}")
        titles: dict[Titled, set[str]] = {}
        for number, sentence in _sentences(remarks):
            text = _HARMLESS_PHRASE.sub(_NEUTRAL, sentence)
            titled = self.titled_lines.get(number)
            if titled and self._is_title(text, titled.name):
                # One matrix cannot be both xi and f: one of the two would be a further generator.
                called = titles.setdefault(titled, {_letters(titled.name)})
                called.add(_letters(text))
                fault = sentence if len(called - {""}) > titled.count_of_generators else ""
            else:
                fault = self._fault(text)
            if fault:
                is_part = fault != sentence and fault in sentence
                words = f"{brief(fault)} in {brief(sentence)}" if is_part else brief(sentence)
                raise InputError(
                    f"line {number}: {words} is not read, and could change the group; take it "
                    "out, and list just the generators"
                )

    def _without_names(self, text: str) -> tuple[str, list[str]]:
        """The text with a mark for each name that the file gave to a matrix, and those names."""
        text = _INITIAL.sub(_NEUTRAL, _ARTICLE.sub("the ", text))
        pieces = re.split(r"(\w+)", text)
        names = [piece for piece in pieces if piece in self.names]
        return "".join(_NAMED if piece in self.names else piece for piece in pieces), names

    def _is_title(self, text: str, name: str) -> bool:
        """Whether it only calls a matrix by its name, by its number, or by one symmetry."""
        symmetries = set(map(_formula, _SYMMETRY.finditer(text)))
        rest, names = self._without_names(_SYMMETRY.sub(" ", text))
        if set(names) - {name} or len(symmetries) > 1:
            return False
        if "-1" in symmetries and self.matrix_of("-1") not in self.generators:
            return False  # Unlike xi and f, it has the same matrix in every basis.
        if symmetries or _letters(name):
            rest = re.sub(rf"^(?:{_NAMED}|this) is |\bis\W*$", "", rest, flags=re.I)
            rest = rest if names else re.sub(_POWER, " ", rest, flags=re.I)
        says_more = _PART_OF_A_TITLE.sub("", rest)
        goes_on = re.search(r"\b(?:of|by|the)\s*$", text)
        return not says_more and not goes_on

    def _fault(self, sentence: str) -> str:
        """The terms that fail one of the four tests, or an empty string."""
        named: set[Matrix | None] = set()
        for symmetry in _SYMMETRY.finditer(sentence):
            matrix = self.names.get(symmetry[0]) or self.matrix_of(_formula(symmetry))
            if matrix is None or matrix not in self.generators:
                return symmetry[0]
            named.add(matrix)
        text, names = self._without_names(_SYMMETRY.sub(_NAMED, sentence))
        named |= {self.names[name] for name in names}
        for count in _COUNT.findall(text):
            stated = _NUMERALS.get(count.lower()) or int(count)
            if stated and stated not in (len(self.generators), len(set(self.generators))):
                return str(count)
        text = _LIST_OF_NAMES.sub(_NAMED, _COUNT.sub("", text))

        if change := _CHANGING.search(text):
            return sentence.strip() if _NAMED in change[0] else change[0].strip()
        names_some = bool(named) and named != set(self.generators)
        describes = re.match(rf"\W*{_NAMED}\W+[\w{_NAMED}]", text)
        if names_some and (_OF_THE_GROUP.search(text) or not describes):
            return sentence.strip()
        for part in [text] if names_some else _ORIGIN.split(text):
            terms = re.findall(r"\w+", part) if _POINTER.search(part) else []
            if unknown := [term for term in terms if not _HARMLESS_TERM.fullmatch(term)]:
                return str(unknown[0])
        return ""
