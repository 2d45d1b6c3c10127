"""Cut tokens into statements, which end with their line or at a `;`.

statement = [prompt] [label] body
label     = text up to `=`, `:=` or `:`, or a little prose before a list
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from doobcore.paste.titles import FIELD, SHORTEST_ROW, count_names, has_letters, is_title
from doobcore.paste.tokens import Line, Token, outline, split, walk
from doobcore.paste.vocabulary import WRAPPERS
from doobcore.runtime.errors import InputError

_ASSIGNMENTS = ("=", ":=", "<-")


def is_list(token: Token) -> bool:
    """Round brackets may also hold a pair of entries, a size, or the arguments of a function."""
    if token.kind != "bracket":
        return False
    if token.text in ("[", "{") or has_list(token.inside):
        return True
    text = outline(token.inside)
    is_long = len(FIELD.findall(text)) > 2 or sum(map(str.isdigit, text)) >= SHORTEST_ROW
    return is_long and not count_names(text) and not text[0].isalpha()


def has_list(tokens: Sequence[Token]) -> bool:
    return any(map(is_list, tokens))


def _is_prose(pair: Sequence[Token]) -> bool:
    """Two names side by side, which no system's syntax has."""
    names = [token.text for token in pair if token.kind == "name"]
    return len(names) == 2 and not {"mod", "return"} & set(names) and names[1] not in WRAPPERS


@dataclass
class Statement:
    tokens: list[Token]
    prompt: str = ""
    """`prompt` if it was typed at one, and `output` if it follows a mark such as `Out[3]:`."""

    @property
    def line(self) -> int:
        return self.tokens[0].line

    @cached_property
    def text(self) -> str:
        return outline(self.tokens)

    @property
    def remark(self) -> Line:
        return Line(self.line, self.text)

    @cached_property
    def label(self) -> list[Token]:
        """The `H :=` or `The check matrix is` with which it starts, if any."""
        end = 0
        for index, token in enumerate(self.tokens):
            if token.text in (*_ASSIGNMENTS, ":"):
                end = index + 1
            elif is_list(token):
                if end:
                    break
                before = self.tokens[max(0, index - 2) : index]
                if token.spaced and (_is_prose(before) or outline(before) in ("H", "matrix")):
                    end = index
        text = outline(self.tokens[:end])
        return self.tokens[:end] if has_letters(text) and is_title(text) else []

    @property
    def body(self) -> list[Token]:
        return self.tokens[len(self.label) :]

    @property
    def name(self) -> str:
        """The name to which it assigns, or an empty string."""
        names = [token.text for token in self.label if token.kind == "name"]
        return names[-1] if names and self.label[-1].text in _ASSIGNMENTS else ""


def announced_name(before: Sequence[Statement]) -> str:
    """The name in a last `H =` among these statements, whose value is yet to come."""
    names = [statement.name for statement in before if statement.name and not statement.body]
    return names[-1] if names else ""


def _goes_on(line: list[Token], following: list[Token]) -> bool:
    """Whether an operator joins a list on one line to something on the other."""
    if following[0].text in ("*", "^") and is_list(line[-1]):
        return True
    ends_open = line[-1].text in ("*", "-", "+", "!") and line[0].kind != "mark"
    return ends_open and has_list(following) and "=" in outline(line[:3])


def _cut_before_prose(tokens: list[Token]) -> list[list[Token]]:
    """A sentence may go on after a whole matrix, or end there with a full stop."""
    for end, token in enumerate(tokens, 1):
        if token.text in ("[", "{") and (has_list(token.inside) or ";" in outline(token.inside)):
            start = end + (outline(tokens[end : end + 1]) in (",", "."))
            if _is_prose(tokens[start : start + 2]) or outline(tokens[end:]) == ".":
                return [tokens[:end], tokens[start:]]
            break
    return [tokens]


def _check_brackets(tokens: Sequence[Token]) -> None:
    lone = [token for token in walk(tokens) if token.kind == "mark"]
    for token in lone:
        if token.text in ("[", "{"):
            raise InputError(f"line {token.line}: a {token.text} is never closed")
    for token in lone:
        if token.text in ("]", "}"):
            raise InputError(f"line {token.line}: a {token.text} closes nothing")


def statements(tokens: Sequence[Token]) -> list[Statement]:
    _check_brackets(tokens)
    lines: list[list[Token]] = []
    for line in filter(None, split(tokens, "\n")):
        if lines and _goes_on(lines[-1], line):
            lines[-1] += line
        else:
            lines.append(line)
    found = []
    for line in lines:
        prompt = line.pop(0).kind if line[0].kind in ("prompt", "output") else ""
        # In a bare row, a `;` parts entries.
        is_code = has_list(line) or any(token.text in _ASSIGNMENTS for token in line)
        for part in split(line, ";") if is_code else [line]:
            found += [Statement(piece, prompt) for piece in _cut_before_prose(part) if piece]
    return found
