"""Tell text from data and code by its notation alone, so that its language does not matter."""

import re

_LONGEST = 10_000
"""No title is longer, and the patterns here may take quadratic time."""

_LETTER = re.compile(r"[^\W\d_]")
_WORD = re.compile(r"[^\W\d_]{2,}|[^\W\x00-\u07ff]")
"""A word has two letters, or one of a script that needs no more."""
_ENTRY = r"""["']?-?[0-3]++(?:\.0*+(?:e\+00)?)?["']?"""
_ROW = re.compile(rf"(?<![\w.])(?:{_ENTRY}[ \t,;&|]++){{3}}{_ENTRY}(?!\w)")
_DATE_OR_SIZE = re.compile(r"\d{4}-\d\d-\d\d[\d :]*|\d\d?[./]\d\d?[./]\d{4}|\d+ ?[x×] ?\d+")
_CODE = re.compile(
    r"""
      \[ \s* \[ | [\[{] \s* [{(] \s* [-\d] | \( \s* \[ | \[ [-\d\s,]*+ ; | := | <-
    | ^ [\[({] (?! .* [a-z]{3} ) .* \d .* [])}] | \b (?: Mod | ZmodnZObj ) \(   # a list
    | ^ (?! (?:D|GR|GL|SL) \( ) [A-Za-z][\w.]* [(<\[] .* [])>] [ ;]* $      # a call
    | ^ [\w.]+ (?: \[.*\] [ ]* = | [ ]* [-+*/%]= )                # a change in place
    | ^ \w+ [ ]* = [ ]* (?: [\w.]+ | [-\w.]* [(<\[{] .* [])>}] ) [ ;]* $
    | ^ (?: for [ ] .* [ ] in | if | elif | while ) [ (] .* (?: : | \bdo | \bthen | \{ ) $
    | ^ (?: for [ ] \w+ [ ]? = | def [ ] \w+ \( | else:? $ | if [ ] \w+ $ )
    """,
    re.X | re.S | re.A,
)
_NO_FORMULA = re.compile(
    r"(?<![-+*^])\b\w+ *= *$|= *-?\d+(?![\d.]*[ ]?[-+*^A-Za-z(\\]\S?(?!\w))"
    r"|\bZ_?\d\^\w+|\bG[RL]\([^()]*\)"
)
"""The name of the data that follow, the value of a number, and the names of modules and rings."""
_FORMULA = re.compile(
    r"=|->|[↦→±ᵀ]|[A-Za-z)\]](?:\^|⁻)|\b[A-Za-z]\w? ?[*+] ?\w|\w ?[*+] ?[A-Za-z]\w?\b"
    r"|[\[(] ?\w+ ?\| ?\w|\\(?:mid|cdot|oplus|otimes|mapsto)\b|(?<![\w-])-[A-Z]\b|\b[A-Z]\.T\b"
)
_SYMMETRY = re.compile(r"(?i:\b(?:xi|frobenius)\b)|\bf\b|ξ|(?<![\w-])-1\b")
_LABEL = re.compile(r"\w+ ?:")
_GENERATOR_MATRIX = re.compile(r"generator[\s_-]matrix", re.I)


def has_row(text: str) -> bool:
    """Return whether the text has four entries in succession."""
    return bool(_ROW.search(text))


def _count_entries(text: str) -> int:
    """Count the digits that could be entries, outside brackets and short values."""
    text = re.sub(r"\w\([^()]*\)|\[[^][]*\]|= *\d{1,3}\b", " ", text)
    numbers = re.findall(r"\b[0-3][^\W4-9]*+\b|[0-3]{4,}", text)
    return len(re.findall("[0-3]", "".join(numbers)))


def is_text(text: str) -> bool:
    """Return whether a statement is neither entries nor code. Above the data, it is a title."""
    if _DATE_OR_SIZE.fullmatch(text.strip(' \t,;"')):
        return True
    if len(text) > _LONGEST or not _LETTER.search(text) or has_row(text) or _CODE.search(text):
        return False
    return bool(_WORD.search(text)) or _count_entries(text) < 3


def has_formula(title: str) -> bool:
    return bool(_FORMULA.search(_NO_FORMULA.sub("", title)))


def has_symmetry(title: str) -> bool:
    """Return whether a title names xi, f or -1, other than as a one-word label."""
    return bool(_SYMMETRY.search(title)) and not _LABEL.fullmatch(title.strip())


def says_generator(remarks: str) -> bool:
    return bool(_GENERATOR_MATRIX.search(remarks))


def may_be_row(title: str, width: int) -> bool:
    """Return whether a title may be a mistyped row of a matrix with so many columns."""
    cells, entries = re.findall(r"[^\s,;&|]+", title), _count_entries(title)
    if len(cells) == width > 2:
        return 2 * entries > width or len(set(_WORD.findall(title))) < 2
    return entries >= max(width - 1, 3)
