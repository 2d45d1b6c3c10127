"""All that may stand around the entries of a matrix, system by system.

To read another system, add to these tables. They hold only what leaves the entries as they are.
Each pattern is matched against a short stretch of tokens, in which white space is one blank.
"""

import re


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

_PYTHON_MODULO = r"(?:(?<=\][])])|(?<=\][])] ))% *[0-9]+ *(?:$|[;)])"
COMMENT = either(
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
    r"\\(?:(?:math|text)(?:bf|tt|rm|sf)|bf|text|operatorname)(?![A-Za-z])",
)
ENVIRONMENT = either(r"[pbBvV]?(?:(?:small)?matrix\*?|NiceMatrix)", "array", "tabular")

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
}
SPELLINGS = [
    # A string that must occur, what is written, and what it stands for. Line ends are kept.
    ("ZmodnZObj", r"ZmodnZObj\((\s*)([0-3])\s*,(\s*)4(\s*)\)", r"\1\2\3\4"),  # GAP
    ("Mod(", r"Mod\((-?[0-3]), ?4\)", r"\1"),  # PARI
    ("np.", r"np\.(?:u?int|float)[0-9]+\((-?[0-9.]+)\)", r"\1"),
    ("Integer(", r"\bInteger\((-?[0-9]+)\)", r"\1"),  # Sage, sympy
    ("\\", r"\\(?:bar|overline) ?(?:\{([0-9])\}|([0-9]))", r"\1\2"),
    ("\\[", r"\\(?=\[\s*-?[0-9]+\s*,)", ""),  # Magma's \[1, 2] for a list of integers
    ("$.1", r"\$\.1", "x"),  # Magma's unnamed variable
    ("[,", r"\[,([0-9]+)\]", r"V\1"),  # R's labels of columns
    (",]", r"(?m)^ *\[([0-9]+),\]", r"r\1"),  # and of rows
    (" rows x ", r"(?m)^\[([0-9]+) rows x [0-9]+ columns\]", r"# rows = \1"),  # pandas
    (">>>", r"(?m)^\.\.\.(?= )", ""),  # Python's second prompt
]

_FUNCTIONS = {
    "matrix": """Matrix matrix Mat NewMatrix ImmutableMatrix Immutable vector Vector lift centerlift
        Print print Display PrintArray disp MatrixForm TableForm CheckMatCode
        from_parity_check_matrix""",
    "residues": "Mod mod",
    "array": """array asarray mat tensor DataFrame ImmutableDenseMatrix MutableDenseMatrix
        DomainMatrix csr_matrix csr_array double single int8 int16 int32 int64 uint8 uint16""",
    "code": "LinearCode GeneratorMatCode",
    "group": "Group GroupWithGenerators GroupByGenerators Subgroup MatrixGroup sub",
}
WRAPPERS = {name: role for role, names in _FUNCTIONS.items() for name in names.split()}
"""The role of each function. The rows of a `code` are codewords, and an `array` comes from a
system that does not say on which side a matrix acts."""

_RING = either(
    r"\(?Integers mod 4\)?",
    r"[A-Za-z]+ ?\( ?4? ?\)",
    r"Monoid\( ?\.\.\.\)",  # How GAP prints the ring of a matrix object
    r"[^\W\d][\w.]*",  # Any name. Its definition is checked where it stands.
)
_SPACES = either(r"[RK]?Matrix(?:Space|Algebra|Ring)", "GL", "GeneralLinearGroup")
SPACE = rf"{_SPACES}\( ?{_RING}?[0-9, ]+{_RING}?\)"
_ONE = either(rf"One ?\( ?{_RING} ?\)", "1")

SETTING = re.compile(
    either(
        rf"""(?:dtype|sparse|storage|immutable|(?:base_)?ring) ?= ?(?:{_RING}|['"]\w+['"])""",
        r"(?:shape|nrows) ?=",
        SPACE,
        _RING,
    )
)
"""The arguments of a wrapper, besides its lists and its sizes."""
BEFORE = re.compile(
    r'(?:return ?|(?:rows|data|entries)=|")?'
    rf"(?:{_ONE} ?\* ?)?"
    rf"(?:(?P<space>{SPACE}|{_RING}) ?!? ?)??"  # Magma's M ! [...], and Sage's M([...])
)
AFTER = re.compile(
    " ?"
    + either(
        rf"\* ?{_ONE}",
        r"mod ?4|% ?4|\(mod 4\)",
        rf"\.(?:astype|change_ring)\({_RING}\)|\.(?:lift|tolist|copy)\(\)",
        r"\.reshape\(\(?(?P<size>[0-9]+, ?(?:[0-9]+|-1))\)?\)",
        r'[":]$',
    )
)
UNIVERSE = re.compile(rf"(?:Z_?4|R|Integer(?:s|Ring)\(4?\)|{SPACE}) ?\|")
"""The start of Magma's `[Z4 | 1, 2]`."""
CHANGES = [
    re.compile(r"^(\w+)[\[({].*[])}] ?[-+*:]?="),  # H[0, 1] = 3
    re.compile(r"^(\w+) ?[-+*/^]:?="),
    re.compile(r"^(\w+)\.(?:swap|rescale|add_|set_(?!immutable)|permute)"),  # Sage
    re.compile(r"\(~(\w+)"),  # Magma
]
"""Statements that change a named matrix in place."""
