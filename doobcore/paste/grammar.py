"""The grammar of the data in a statement. Nothing is evaluated.

    values = value, with commas or line ends between values
    value  = [BEFORE] (list | WRAPPER `(` values and SETTINGs `)` | name of a value) [AFTER]
    list   = `[` entries `]` | `[` values `]`, or the same in `{ }` or `( )`

The names in capitals are tables in vocabulary.py. Any other token is an error, so neither
`TransposedMat(...)` nor `2 * [...]` is taken for the matrix within it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from doobcore.paste.messages import refuse
from doobcore.paste.statements import Statement, has_list, is_list
from doobcore.paste.tokens import Token, outline, spelled, split, walk
from doobcore.paste.vocabulary import (
    AFTER,
    BEFORE,
    CHANGES,
    FIELD_NAME,
    SETTING,
    SPACE,
    SPACE_NAME,
    UNIVERSE,
    WRAPPERS,
)
from doobcore.runtime.errors import InputError, brief

_CALLED = re.compile(r"(?:\b\w+\.){0,3}\b(\w+)$")
"""The function in `np.array`."""
_DEFINITION = re.compile(r"(?:def )?(?P<name>\w+)(?: ?:?= ?|(?=\(.*\):))(?P<meaning>.+)")


@dataclass(frozen=True)
class Value:
    """A list. It has either other lists as `items`, or entries as `text`."""

    line: int
    text: str = ""
    items: tuple["Value", ...] = ()
    size: tuple[int, ...] = ()
    """The numbers of rows and columns, or one of them, where the wrapping states them."""
    role: str = ""
    """That of its wrapper, if it has one."""
    beside: bool = False
    """Whether it follows another list on the same line, with no comma."""


def _refuse(tokens: Sequence[Token], text: str = "") -> NoReturn:
    if any(token.kind == "mark" and token.text == "(" for token in tokens):
        raise InputError(f"line {tokens[0].line}: a ( is never closed")
    fault = "is not understood here; take it out, or paste the result if it computes one"
    refuse(f"line {tokens[0].line}", text.strip() or outline(tokens), fault)


def _sizes(settings: Sequence[Token]) -> tuple[int, ...]:
    """The numbers in `Z4, 3, 21`."""
    rest = SETTING.sub("", outline(settings))
    if not re.fullmatch(r"(?:[0-9]{1,9}\b|[, ()])*", rest):
        _refuse(settings)
    return _numbers(rest)


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"(?<!-)\b[0-9]{1,9}\b", text)))


def _items(tokens: Sequence[Token]) -> Iterator[tuple[list[Token], bool]]:
    """The tokens of each value, and whether it stands beside the one before with no comma."""
    for part in split(tokens, ",", ";"):
        item: list[Token] = []
        beside = False
        for token in part:
            if is_list(token) and has_list(item[-1:]):
                yield item, beside
                beside = token.line == item[-1].last_line
                item = []
            if token.kind != "newline":
                item.append(token)
        if item:
            yield item, beside


def _with_ending(value: Value, tokens: Sequence[Token]) -> Value:
    text = outline(tokens)
    position = 0
    while position < len(text):
        ending = AFTER.match(text, position)
        if ending is None:
            _refuse(tokens, text[position:])
        if ending["size"]:
            value = replace(value, size=_numbers(ending["size"]))
        position = ending.end()
    return value


class Parser:
    """Reads values, and knows those that were given a name."""

    def __init__(self) -> None:
        self.names: dict[str, Value] = {}
        self._definitions: dict[str, str] = {}

    def note_title(self, statement: Statement) -> None:
        """`M := RMatrixSpace(Z4, 3, 21)` holds no data, but gives a later list its size."""
        if definition := _DEFINITION.match(statement.text):
            self._definitions[definition["name"]] = definition["meaning"]

    def names_in(self, tokens: Sequence[Token]) -> set[str]:
        return {token.text for token in walk(tokens) if token.text in self.names}

    def check_unchanged(self, statement: Statement) -> None:
        for pattern in CHANGES:
            change = pattern.search(statement.text)
            if change and change[1] in self.names:
                raise InputError(
                    f"line {statement.line}: this changes the matrix {change[1]}, and nothing is "
                    "evaluated; paste the printed result"
                )

    def values(self, tokens: Sequence[Token]) -> list[Value]:
        return [replace(self._value(item), beside=beside) for item, beside in _items(tokens)]

    def _holds_value(self, token: Token) -> bool:
        return is_list(token) or bool(self.names_in([token]))

    def _value(self, tokens: list[Token]) -> Value:
        at = next((i for i, token in enumerate(tokens) if self._holds_value(token)), None)
        if at is None:
            _refuse(tokens)
        core, before = tokens[at], outline(tokens[:at])
        wrapper = ""
        call = _CALLED.search(before)
        if call and call[1] in WRAPPERS and core.kind == "bracket":
            wrapper, before = call[1], before[: call.start()]
        size = self._size_before(before, tokens)
        if WRAPPERS.get(wrapper) == "group":
            value = self._group(wrapper, core)
        elif wrapper:
            value = self._call(wrapper, core)
        elif core.kind == "bracket":
            value = self._list(core)
        else:
            value = self.names[core.text]
        if size is not None:
            value = replace(value, size=size, role="matrix")
        return _with_ending(value, tokens[at + 1 :])

    def _size_before(self, text: str, tokens: Sequence[Token]) -> tuple[int, ...] | None:
        """If the text puts what follows in a space of matrices: its size, as far as is known."""
        start = BEFORE.fullmatch(text)
        if start is None:
            _refuse(tokens, text)
        if start["space"] is None:
            return None
        space = self._definitions.get(start["space"], start["space"])
        size = _numbers(SETTING.sub("", space.partition("(")[2]))
        if re.fullmatch(SPACE, space) and len(size) <= 2:
            return size
        if text.endswith("!") or SPACE_NAME.fullmatch(space):
            return ()
        _refuse(tokens, text)

    def _list(self, bracket: Token) -> Value:
        inside = list(bracket.inside)
        if bracket.text == "<":  # GAP's <matrix mod 4: [...]>
            inside = Statement(inside).body
        elif UNIVERSE.match(outline(inside[:3])):
            inside = inside[len(split(inside, "|")[0]) + 1 :]
        if not any(map(self._holds_value, inside)):
            return Value(bracket.line, spelled(inside))
        items = self.values(inside)
        if len(items) == 1 and bracket.text in ("(", "<"):
            return items[0]
        return Value(bracket.line, items=tuple(items))

    def _group(self, name: str, bracket: Token) -> Value:
        """All arguments are generators, but for the G of `Subgroup(G, ...)` and `sub<G | ...>`."""
        inside = bracket.inside
        if name == "Subgroup" or bracket.text == "<":
            parent = split(inside, "," if name == "Subgroup" else "|")[0]
            _sizes(parent)
            inside = inside[len(parent) + 1 :]
        return Value(bracket.line, items=tuple(self.values(inside)), role="group")

    def _check_ring(self, setting: Sequence[Token]) -> None:
        text = outline(setting)
        ring = self._definitions.get(text, text)
        if FIELD_NAME.match(ring):
            raise InputError(f"line {setting[0].line}: this is over {brief(ring)}, not over Z4")

    def _call(self, name: str, bracket: Token) -> Value:
        arguments = split(bracket.inside, ",", "|")
        items: list[Value] = []
        size: tuple[int, ...] = ()
        for argument in arguments:
            if any(map(self._holds_value, argument)):
                items += self.values(argument)
            else:
                self._check_ring(argument)
                size += _sizes(argument)
        role = WRAPPERS[name]
        if len(items) > 1 and (role == "code" or name == "matrix"):  # Each argument is a row.
            return Value(bracket.line, items=tuple(items), role=role)
        if len(items) != 1 or len(size) > 2:
            _refuse([bracket], name + outline([bracket]))
        if role == "residues":
            if size != (4,):
                raise InputError(f"line {bracket.line}: this is not taken mod 4, so not over Z4")
            return items[0]
        if role == "same":
            role = items[0].role
        if role == "dual" and items[0].role != "code":
            _refuse([bracket], name)
        if name in ("Matrix", "matrix") and len(arguments) == 1:  # With no ring, as in sympy.
            role = "array"
        return replace(items[0], size=size or items[0].size, role=role)
