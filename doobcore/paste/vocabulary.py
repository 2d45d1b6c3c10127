"""All that may stand around the entries of a matrix, system by system.

To read another system, add to these tables. They hold only what leaves the entries as they are.
Each pattern is matched against a short stretch of tokens, in which white space is one blank.
"""

import re
from collections.abc import Callable


def either(*patterns: str) -> str:
    return f"(?:{'|'.join(patterns)})"


PROMPT = either(
    r"(?:gap|julia|octave(?::[0-9]+)?)>",
    r"sage:| *\.{3,4}:",
    r">{1,3}",  # Magma, MATLAB, Python
    r"\?(?= )|(?:\([0-9:]+\) )?gp >",  # PARI
    r"In ?\[[0-9]+\]:=?",  # IPython, Mathematica
    r"i[0-9]+ :",  # Macaulay2
)
OUTPUT = either(r"Out\[[0-9]+\](?://MatrixForm)?[:=]", r"[%o][0-9]+ =")
CUT_OFF = either(r"^\W*\.\.\.\W*$", r"\[\+\+\+\]", "omitted [0-9]+ row")  # NumPy, PARI, R

_PYTHON_MODULO = r"(?:(?<=\][])])|(?<=\][])] )|(?<=\b[GH] ))%=? *[0-9]+ *(?:$|[;)])"
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\})*+\}"
_MACRO = r"\\[a-zA-Z]*(?:command|columntype|def)\*? ?\{?\\?\w+\}? ?(?:\[[1-9]\]|(?:#[1-9])+)"
COMMENT = either(
    rf"{_MACRO}(?:\[\w*\])? ?{_BRACED}",  # LaTeX's definitions, whose #1 starts no comment
    rf"\\(?:re)?newenvironment\{{\w+\}}(?:\[\w*\])*\s*{_BRACED}\s*{_BRACED}",
    r"#(?![A-Z/0]+[!?]|N/A).*",  # But not a spreadsheet's #REF!
    rf"(?!{_PYTHON_MODULO})%.*",
    r"//(?! *Transpose).*",
    r"/\*(?s:.*?)(?:\*/|\Z)",
    r"\(\* (?s:.*?)(?:\*\)|\Z)",
    r"\\\\ +[A-Za-z]{2}[^&\n]*$",  # PARI
    r"^ +[0-9]+ +[0-9]+\no[0-9]+ : Matrix.*",  # Macaulay2's type, with its exponents above
)
LAYOUT = either(
    r"[$`]|\\[][(){},;:! ]",
    r"\\(?:left|right|[bB]igg?[lr]?) ?(?:[][().|]|\\[{}|])",
    r"\\[hv]?phantom\{[^{}]*\}|\\cline\{[0-9-]+\}",
    r"\\(?:hline|hdashline|toprule|midrule|bottomrule|q?quad)(?![A-Za-z])",
    r"\\(?:(?:math|text)(?:bf|tt|rm|sf|it)|bf|bm|text|operatorname)(?![A-Za-z])",
    r"\\(?:boldsymbol|underline|boxed|(?:text|cell)?color\{[\w!]+\})(?![A-Za-z])",
)
ENVIRONMENT = either(
    r"[pbBvV]?(?:(?:small)?matrix\*?|NiceMatrix|NiceArray)", "array", "tabular", "longtable"
)

LOOKALIKES = {
    "-": "\u2212\u2013\u2010\u2011─",
    " ": "\u00a0\u2009\u202f\u3000\u200b\ufeff",
    "'": "\u2032\u2019",
    '"': "\u2033\u201c\u201d",
    "[": "⎡⎢⎣⎛⎜⎝",
    "]": "⎤⎥⎦⎞⎟⎠",
    "|": "│",
    "+": "┼",
    "*": "·⋅∘",
    "...": "…⋮⋯⋱",
    "F": "\U0001d53d",
    "Z": "\u2124",
    **{f"_{digit}": subscript for digit, subscript in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
SPELLINGS: list[tuple[str, str, str | Callable[[re.Match[str]], str]]] = [
    # A string that must occur, what is written, and what it stands for. Line ends are kept.
    # The first spares a large text the search, so it should be rare in other systems' text.
    #
    # Entries
    ("ZmodnZObj", r"ZmodnZObj\((\s*)([0-3])\s*,(\s*)4(\s*)\)", r"\1\2\3\4"),  # GAP
    ("Mod(", r"Mod\((-?[0-3]), ?4\)", r"\1"),  # PARI
    (" mod 4&", r"(?<=[0-3]) mod 4(?=&| ?\\cr)", ""),  # PARI's printtex
    ("np.", r"np\.(?:u?int|float)[0-9]+\((-?[0-9.]+)\)", r"\1"),
    ("Integer(", r"\bInteger\((-?[0-9]+)\)", r"\1"),  # Sage, sympy
    ("$.1", r"\$\.1", "x"),  # Magma's unnamed variable
    # LaTeX, also within the quotes of a Python string
    ("'\\\\", r"'(\\\\[a-z].*)'", lambda match: match[1].replace("\\\\", "\\")),
    ("\\tabularnewline", r"\\tabularnewline", r"\\\\"),
    ("\\", r"\\(?:bar|overline) ?(?:\{([0-9])\}|([0-9]))", r"\1\2"),
    # Lists
    ("\\[", r"\\(?=\[\s*-?[0-9]+\s*,)", ""),  # Magma's \[1, 2]
    ("matrix(", r"""matrix\((['"])([-0-3 ,;]+)\1""", r"matrix([\2]"),  # np.matrix("2 3; 1 1")
    ("->", r"List\((\w+), *(\w+) *-> *ZmodnZObj\(\2, *4\)\)", r"\1*One(R)"),  # GAP
    ("->", r"List\(([^()]*), *(\w+) *-> *\2 *\* *(One\([^()]*\))\)", r"\1*\3"),
    # Labels, sizes and prompts
    ("[,", r"\[,([0-9]+)\]", r"V\1"),  # R's labels of columns
    (",]", r"(?m)^ *\[([0-9]+),\]", r"r\1"),  # and of rows
    ("ow 1:", r"(?m)^ *[Rr]ow ([0-9]+):(?= *-?[0-3]+\b)", r"r\1"),
    (" rows x ", r"(?m)^\[([0-9]+) rows x [0-9]+ columns\]", r"# rows = \1"),  # pandas
    ("×", r"(?m)^(\w+ = [0-9]+×[0-9]+) *$", r"\1 double"),  # MATLAB's live scripts
    (">>>", r"(?m)^\.\.\.(?= )", ""),  # Python's second prompt
    # Assignments
    ("] = ", r"(?m)^(\w+): [\w.]+\[[][\w., ]+\] =", r"\1 ="),  # Python's annotations
    ("MatrixForm", r"MatrixForm\[(\w+ = \{[^][]*)\]", r"\1"),  # Mathematica
    (" = {", r"\((?<!.\()(\w+ = \{[^()]*)\)", r"\1"),
    ("{", r"\{(?<!.\{)(\s*\w+ *= *\[[^{}]*)\}", r"\1"),  # PARI's braces around lines
    ("BindGlobal", r'BindGlobal\( *"(\w+)",([^;]*)\);', r"\1 :=\2;"),  # GAP
    # `int H[3][21] = ...;` in C and Singular
    ("][", r"(?m)^(?:\w+ ){1,4}(\w+)\[(\d+)\]\[(\d+)\] *=([^;]*);", r"\1 = matrix(\2, \3, [\4]);"),
]

_FUNCTIONS = {
    "matrix": """Matrix matrix Mat NewMatrix ImmutableMatrix SparseMatrix ChangeRing vector Vector
        lift centerlift Immutable MakeImmutable ShallowCopy StructuralCopy MutableCopyMat
        CheckMatCode from_parity_check_matrix""",
    "same": """Print print PrintObj PrintArray View Display display disp show pprint pretty_print
        MatrixForm TableForm Grid list tuple copy deepcopy""",
    "residues": "Mod mod nmod_mat",
    "array": """array Array asarray asanyarray ascontiguousarray mat asmatrix stack vstack DataFrame
        tensor Tensor LongTensor IntTensor constant ImmutableDenseMatrix MutableDenseMatrix
        ImmutableSparseMatrix MutableSparseMatrix DomainMatrix DM fmpz_mat SparseArray sparse full
        sym csr_matrix csc_matrix coo_matrix lil_matrix csr_array csc_array coo_array lil_array
        double single int8 int16 int32 int64 uint8 uint16 uint32 uint64""",
    "code": "LinearCode GeneratorMatCode",
    "dual": "Dual DualCode",
    "group": "Group GroupWithGenerators GroupByGenerators Subgroup subgroup MatrixGroup sub",
}
WRAPPERS = {name: role for role, names in _FUNCTIONS.items() for name in names.split()}
"""The role of each function. The rows of a `code` are codewords, and those of its `dual` are
checks. An `array` comes from a system that does not say on which side a matrix acts."""

_RING = either(
    r"\(?Integers mod 4\)?",
    r"ZZ ?/ ?4|ZZ\.quo(?:tient)?\(4(?: ?\* ?ZZ)?\)|quo ?<Integers\(\) ?\| ?4>",
    r"(?:GR|GaloisRing)\(4, ?[0-9]+\)",  # Its integers are Z4.
    r"[A-Za-z]+ ?\( ?(?:4|2\^2|2\*\*2)? ?\)",
    r"Monoid\( ?\.\.\.\)",  # How GAP prints the ring of a matrix object
    r"[^\W\d][\w.]*",  # Any name. Its definition is checked where it stands.
)
_RING_OR_TYPE = either(r"""(?:np\.dtype\()?['"]\w+['"]\)?""", _RING)
FIELD_NAME = re.compile(r"GF|FiniteField|GaloisField")
"""How the name of a field starts, even if its size is only a letter."""
_SPACES = either(r"[RK]?Matrix(?:Space|Algebra|Ring)", "Mat|matrix_space|GL|GeneralLinearGroup")
SPACE = rf"{_SPACES}\((?:{_RING}|[0-9, =])++\)"
SPACE_NAME = re.compile(r"MS\w*|M(?:at)?_?(?:Z?[0-9]\w*)?|Mat(?:rix)?_?[Ss]pace|Z_?4")
"""What people call a space of matrices. `MS([...])` is read even if no line defines MS."""
_ONE = either(rf"One ?\( ?{_RING} ?\)", "1")

SETTING = re.compile(
    either(
        rf"(?:dtype|sparse|storage|immutable|copy|(?:base_)?ring) ?= ?{_RING_OR_TYPE}",
        r"(?:shape|nrows) ?=|ndmin=2",
        SPACE,
        _RING,
    )
)
"""The arguments of a wrapper, besides its lists and its sizes."""
BEFORE = re.compile(
    r'(?:return ?|(?:rows|data|entries)=|"|U?Int[0-9]*)?'  # The last is Julia's Int8[...].
    rf"(?:{_ONE} ?\* ?)?"
    rf"(?:(?P<space>{SPACE}|{_RING}) ?!? ?)??"  # Magma's M ! [...], and Sage's M([...])
)
AFTER = re.compile(
    " ?"
    + either(
        rf"\* ?{_ONE}",
        r"mod ?4|% ?4|\(mod 4\)|\.mod\(4\)|& ?3",
        rf"\.(?:astype|change_ring)\({_RING_OR_TYPE}\)",
        r"\.(?:lift|tolist|copy|to_numpy|toarray)\(\)|\.values",
        r"\.reshape\(\(?(?P<size>[0-9]+, ?(?:[0-9]+|-1))\)?\)",
        rf"where \w+ (?:is|:=) {_RING}",  # Magma
        r'[":]$',
    )
)
UNIVERSE = re.compile(rf"(?:Z_?4|R|Integer(?:s|Ring)\(4?\)|{SPACE}) ?\|")
"""The start of Magma's `[Z4 | 1, 2]`."""
CHANGES = [
    re.compile(r"^(\w+)[\[({].*[])}] ?[-+*:]?="),  # H[0, 1] = 3
    re.compile(r"^(\w+) ?(?:[-+*/^@]:?=|%=(?! ?4$))"),
    re.compile(r"^(\w+)\.(?:swap|rescale|add_|set_(?!immutable)|permute)"),  # Sage
    re.compile(r"^(\w+)\.(?:append|extend|insert|pop|remove)\("),
    re.compile(r"^del (\w+)\["),
    re.compile(r"^(?:Add|Append|Remove)\((\w+)"),  # GAP
    re.compile(r"\(~(\w+)"),  # Magma
]
"""Statements that change a named matrix in place."""
