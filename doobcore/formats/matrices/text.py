"""Find the rows of a matrix in text: plain lines, brackets, or LaTeX. Nothing is evaluated."""

import re
from collections.abc import Iterator

from doobcore.formats.matrices.entries import RawMatrix, Row, check_shape, read_rows
from doobcore.formats.matrices.header import says_generator, without_counts
from doobcore.formats.text import check_nesting, line_at
from doobcore.runtime.errors import InputError, brief

_LOOKALIKES = {
    "-": "\u2212\u2013\u2010\u2011",
    " ": "\u00a0\u2009\u202f\u3000\u200b\ufeff",
    "'": "\u2032\u2019",
    '"': "\u2033\u201c\u201d",
}
_COMMENT = re.compile(r"/\*(?s:.*?)(?:\*/|\Z)|(?:#|%|//).*")
_ENVIRONMENT = re.compile(r"\\begin\{([pbBvV]?(?:small)?matrix\*?|array|tabular)\}")
_RING = re.compile(
    r"\b(Zmod|ZmodnZ|Integers|IntegerRing|IntegerModRing|GF)\s*(?:\(|mod)\s*([0-9]+)"
)
_SHORTEST_ROW = 5
"""The shortest code, in D(1,3), has five columns. Fewer digits in brackets are not a row."""


def split_comments(text: str) -> tuple[str, str]:
    """The text without comments and with plain punctuation, line for line; and the comments."""
    for plain, others in _LOOKALIKES.items():
        for other in others:
            text = text.replace(other, plain)
    if broken := re.search(r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!)", text):
        line = line_at(text, broken.start())
        raise InputError(f"line {line}: {broken[0]} is a spreadsheet's error, not an entry")
    comments = "\n".join(_COMMENT.findall(text))
    return _COMMENT.sub(lambda m: "\n" * m[0].count("\n"), text), comments


def unwrap_gap(text: str) -> str:
    """Undo GAP's line continuations and its spelling of residues. Refuse other rings."""
    text = re.sub(r"(?m)^(?:gap>|sage:|>>>|>)", " ", text.replace("\\\n", ""))
    for name, modulus in _RING.findall(text):
        if name == "GF" or modulus != "4":
            raise InputError(f"the matrix is over {name}({modulus[:20]}), not over Z4")
    residue = r"ZmodnZObj\(\s*([0-9])\s*,\s*4\s*\)"
    return re.sub(residue, lambda m: m[1] + "\n" * m[0].count("\n"), text)


def _numbered(text: str, start: int, pieces: list[str]) -> Iterator[Row]:
    """Consecutive pieces of `text` from `start` on, each with the line of its first entry."""
    line = line_at(text, start)
    for piece in pieces:
        yield line + piece.count("\n", 0, len(piece) - len(piece.lstrip())), piece
        line += piece.count("\n")


def _latex(text: str) -> tuple[Iterator[Row], tuple[int, ...]]:
    begin, *others = _ENVIRONMENT.finditer(text)
    if others:
        line = line_at(text, others[0].start())
        raise InputError(f"line {line}: a second matrix begins; the file must hold just one")
    start, end = begin.end(), text.find(f"\\end{{{begin[1]}}}", begin.end())
    if end < 0:
        raise InputError(f"\\begin{{{begin[1]}}} is never closed")
    layout = r"\s*(?:\[[^\]]{0,9}\])?" + r"\s*\{((?:[^{}]|\{[^{}]*\})*+)\}" * (
        "matrix" not in begin[1]
    )
    bars, column = [], 0
    if columns := re.compile(layout).match(text, start):
        start = columns.end()
        marks = re.finditer(r"[@!<>]\{[^{}]*\}|\*\{([0-9]{1,9})\}\{([^{}]*)\}|(.)", columns[0])
        for mark in marks if columns.lastindex else []:
            column += int(mark[1] or 1) * len(re.findall("[lcr]", mark[2] or mark[3] or ""))
            if mark[3] == "|" and column:
                bars.append(column)
    body = re.sub(r"\\\\\*?(?:\[[^\]]{0,20}\])?|\\cr\b", "\0", text[start:end])
    body = re.sub(r"\\(?:vline|mid|vert|vrule)\b", "|", body)
    spacing = r"\\(?:hline|q?quad|mathbf|bf|[hv]?phantom\{[^{}]*\}|[,;:! ])|[{}$~]"
    rows = _numbered(text, start, re.sub(spacing, " ", body).split("\0"))
    return rows, tuple(sorted(set(bars) - {column}))


def _bracket_groups(text: str) -> list[tuple[int, int]]:
    """The spans of the outermost brackets that hold enough digits to be a row."""
    check_nesting(text)
    groups, opened = [], []
    enough = re.compile(f"(?:[^0-9]*+[0-9]){{{_SHORTEST_ROW}}}")
    for mark in re.finditer(r"[\[\]]", text):
        if mark[0] == "[":
            opened.append(mark.start())
        elif not opened:
            raise InputError(f"line {line_at(text, mark.start())}: a ] has no [")
        else:
            start = opened.pop()
            if not opened and enough.match(text, start, mark.end()):
                groups.append((start, mark.end()))
                check_shape(len(groups), 1)
    if opened:
        raise InputError(f"line {line_at(text, opened[0])}: a [ is never closed")
    return groups


def _listed_rows(text: str, start: int, end: int) -> Iterator[Row]:
    """The innermost brackets of a span. Only punctuation may stand between them."""
    pieces = re.split(r"(\[[^\[\]]*\])", text[start:end])
    for index, (line, piece) in enumerate(_numbered(text, start, pieces)):
        if index % 2 == 0 and (stray := piece.strip("[],; \t\n")):
            raise InputError(f"line {line}: {brief(stray)} stands between the rows")
        if index % 2 and not re.fullmatch(r"\[[-+]+\]", piece):
            yield line, piece[1:-1]


def _flat(text: str, start: int, end: int) -> RawMatrix:
    """One list: with its shape stated beside it, or with `;` or line ends between the rows."""
    body, size = text[start + 1 : end - 1], r"([0-9]{1,9})\s*,\s*([0-9]{1,9})"
    shape = re.search(rf"{size}\s*(?:,|\)\s*[!(])\s*$", text[max(0, start - 200) : start])
    shape = shape or re.match(rf"[^\[\n]*?reshape\(\(?\s*{size}", text[end : end + 200])
    if shape is None:
        semicolons = ";" in body and re.search(r"[0-9][ ,\t]+-?[0-9]", body)
        pieces = body.split(";") if semicolons else body.splitlines(keepends=True)
        return RawMatrix(*read_rows(_numbered(text, start, pieces)))
    rows, columns = int(shape[1]), int(shape[2])
    check_shape(rows, columns)
    entries, _ = read_rows(_numbered(text, start, [body]))
    if entries.size != rows * columns:
        raise InputError(f"the list has {entries.size} entries, not {rows} x {columns}")
    return RawMatrix(entries.reshape(rows, columns))


def _bracketed(text: str, groups: list[tuple[int, int]], name: str) -> tuple[RawMatrix, int]:
    """The matrix, and where it starts. Among several, it is the one assigned to `name`."""
    nested = [span for span in groups if text.find("[", span[0] + 1, span[1]) >= 0]
    if nested and len(groups) > 1:
        assigned = re.compile(rf"\b{name}\s*:?=[^\[;]*$")
        groups = [span for span in nested if assigned.search(text[max(0, span[0] - 200) : span[0]])]
        if len(groups) != 1:
            raise InputError(f"the file holds several lists, and not just one is named {name}")
    start, end = groups[0][0], groups[-1][1]
    if not nested and len(groups) == 1:
        return _flat(text, start, end), start
    outside = re.compile(r"^[ \t]*\[?[-0-3][-0-3 \t,|]{4,}\]?[ \t]*$", re.M)
    if not nested and (stray := outside.search(text, 0, start) or outside.search(text, end)):
        line = line_at(text, stray.start())
        raise InputError(f"line {line}: this looks like a row, but not like the bracketed ones")
    return RawMatrix(*read_rows(_listed_rows(text, start, end))), start


def _is_title(line: str) -> bool:
    """A line of words. A row with a slip or two in it is not, and so gets its error."""
    rest = without_counts(line)
    digits, letters = len(re.findall("[0-9]", rest)), sum(map(str.isalpha, rest))
    return digits < max(1, 3 * letters)


def _plain(text: str) -> RawMatrix:
    lines = text.split("\n")
    titles = []
    for index, line in enumerate(lines):
        if assigned := re.match(r"\s*[A-Za-z]\w*\s*:?=(?=[^A-Za-z]{5,}$)", line):
            line = lines[index] = line[assigned.end() :]
        if not _is_title(line[:2000]):
            break
        titles.append(line)
    rule = re.compile(r"[-+=|:\s]*")
    rows = (
        (i, row) for i, row in enumerate(lines, 1) if i > len(titles) and not rule.fullmatch(row)
    )
    skipped = [(i, t.strip()) for i, t in enumerate(titles, 1) if any(map(str.isalpha, t))]
    notes = tuple(f"took line {i}, {brief(title)}, for a title" for i, title in skipped[:5])
    return RawMatrix(*read_rows(rows), "\n".join(titles), notes)


def parse_text(text: str) -> RawMatrix:
    text, comments = split_comments(text)
    if begin := _ENVIRONMENT.search(text):
        rows, ruled = _latex(text)
        matrix, bars = read_rows(rows)
        found, start = RawMatrix(matrix, bars or ruled * (len(ruled) <= 2)), begin.start()
    elif groups := _bracket_groups(text := unwrap_gap(text).replace("{", "[").replace("}", "]")):
        found, start = _bracketed(text, groups, "G" if says_generator(comments) else "H")
    else:
        found, start = _plain(text), 0
    remarks = "\n".join([comments, found.remarks, text[:start]])
    return RawMatrix(found.rows, found.bars, remarks, found.notes)
