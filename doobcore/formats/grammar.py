"""The grammar of pasted matrices and groups. Nothing is evaluated.

    text      = statements, each to the end of its line or to a `;`
    statement = [prompt] [label `=`] (title | entries | values)
    values    = value, with commas or line ends between them
    value     = [BEFORE] (list | WRAPPER `(` SETTINGs and values `)` | name of a value) [AFTER]
    list      = `[` entries `]` | `[` values `]`, or the same in `{ }` or `( )`

The words in capitals are the tables below. They hold only what leaves the entries as they are, so
`TransposedMat(...)` and `2 * [...]` are errors. To read another system, add to the tables.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from doobcore.formats.remarks import (
    FIELD,
    SHORTEST_ROW,
    count_words,
    has_letters,
    is_title,
    refusal,
)
from doobcore.formats.tokens import Token, outline, spelled, split, walk
from doobcore.runtime.errors import InputError

_WRAPPERS = {
    "list": """Matrix matrix Mat NewMatrix ImmutableMatrix Immutable vector Vector lift centerlift
        Print print Display PrintArray disp MatrixForm TableForm CheckMatCode from_parity_check_matrix""",
    "residues": "Mod mod",
    "array": """array asarray mat tensor DataFrame ImmutableDenseMatrix MutableDenseMatrix
        DomainMatrix csr_matrix csr_array double single int8 int16 int32 int64 uint8 uint16""",
    "code": "LinearCode GeneratorMatCode",
    "group": "Group GroupWithGenerators GroupByGenerators Subgroup MatrixGroup sub",
}
_ROLES = {name: role for role, names in _WRAPPERS.items() for name in names.split()}

_RING = r"(?:\(?Integers mod 4\)?|[A-Za-z]+ ?\( ?4? ?\)|Monoid\( ?\.\.\.\)|[^\W\d][\w.]*)"
_SPACE = (
    rf"(?:[RK]?Matrix(?:Space|Algebra|Ring)|GL|GeneralLinearGroup)\( ?{_RING}?[0-9, ]+{_RING}?\)"
)
_ONE = rf"(?:One ?\( ?{_RING} ?\)|1)"
_SETTING = re.compile(
    rf"(?:dtype|sparse|storage|immutable|(?:base_)?ring) ?= ?(?:{_RING}|['\"]\w+['\"])|{_SPACE}|{_RING}"
    r"|(?:shape|nrows|ncols) ?="
)
_BEFORE = re.compile(
    rf"(?:return ?|(?:rows|data|entries)=|\")?(?:{_ONE} ?\* ?)?(?:(?P<space>{_SPACE}|{_RING}) ?!? ?)??"
)
_AFTER = re.compile(
    rf" ?(?:\* ?{_ONE}|(?:mod|%) ?4|\(mod 4\)|[\":]$|\.(?:astype|change_ring)\({_RING}\)"
    r"|\.(?:lift|tolist|copy)\(\)|\.reshape\(\(?(?P<size>[0-9]+, ?(?:[0-9]+|-1))\)?\))"
)
_CALLED = re.compile(r"(?:\b\w+\.)*\b(\w+)$")
_UNIVERSE = re.compile(rf"(?:Z_?4|R|Integer(?:s|Ring)\(4?\)|{_SPACE}) ?\|")
"""Magma's `[Z4 | 1, 2]`."""

_ASSIGNMENTS = ("=", ":=", "<-")
_UNKNOWN = "is not understood here, and nothing is evaluated; paste the printed result"


@dataclass
class Statement:
    tokens: list[Token]
    prompt: str = ""
    """`prompt` if it was typed at one, `output` if it follows a mark such as `Out[3]:`."""

    @property
    def line(self) -> int:
        return self.tokens[0].line

    @cached_property
    def text(self) -> str:
        return outline(self.tokens)

    @cached_property
    def label(self) -> list[Token]:
        """The `H :=` or `The check matrix is` with which it starts, if any."""
        end = 0
        for index, token in enumerate(self.tokens):
            before = self.tokens[max(0, index - 2) : index]
            if token.text in (*_ASSIGNMENTS, ":"):
                end = index + 1
            elif _is_list(token) and end:
                break
            elif _is_list(token) and token.spaced:
                is_announced = _is_prose(before) or outline(before) in ("H", "matrix")
                end = index if is_announced else 0
        text = outline(self.tokens[:end])
        return self.tokens[:end] if has_letters(text) and is_title(text) else []

    @property
    def body(self) -> list[Token]:
        return self.tokens[len(self.label) :]

    @property
    def name(self) -> str:
        """The name to which it assigns, or an empty string."""
        words = [token.text for token in self.label if token.kind == "word"]
        return words[-1] if words and self.label[-1].text in _ASSIGNMENTS else ""


@dataclass(frozen=True)
class Value:
    """A list. It has either `items`, or entries as `text`."""

    line: int
    text: str = ""
    items: tuple["Value", ...] = ()
    size: tuple[int, ...] = ()
    """The numbers of rows and columns, or one of them, where a wrapper states them."""
    role: str = ""
    """That of its wrapper, if it has one."""
    beside: bool = False
    """Whether it follows another list on the same line with no comma."""


def _is_prose(tokens: Sequence[Token]) -> bool:
    words = [token.text for token in tokens if token.kind == "word"]
    return len(words) == 2 and not {"mod", "return"} & set(words) and words[1] not in _ROLES


def _is_list(token: Token) -> bool:
    """Round brackets may also hold a pair of entries, a size, or the arguments of a function."""
    if token.kind != "bracket":
        return False
    if token.text in "[{" or any(map(_is_list, token.inside)):
        return True
    text = outline(token.inside)
    enough = len(FIELD.findall(text)) > 2 or sum(map(str.isdigit, text)) >= SHORTEST_ROW
    return enough and not count_words(text) and not text[0].isalpha()


def has_list(tokens: Sequence[Token]) -> bool:
    return any(map(_is_list, tokens))


def _lines(tokens: Sequence[Token]) -> list[list[Token]]:
    """A line goes on if an operator stands on either side of its end."""
    lines: list[list[Token]] = []
    for line in filter(None, split(tokens, "\n")):
        last = lines[-1] if lines else []
        ends_open = outline(last[-1:]) in ("*", "-", "+", "!") and last[0].kind != "mark"
        starts_open = line[0].text in ("*", "^") and has_list(last[-1:])
        if (ends_open and has_list(line) and "=" in outline(last)) or starts_open:
            last += line
        else:
            lines.append(line)
    return lines


def _sentences(line: list[Token]) -> Iterator[list[Token]]:
    """Cut at each `;`, unless it parts entries, and where prose follows a list."""
    is_code = has_list(line) or any(token.text in _ASSIGNMENTS for token in line)
    for part in split(line, ";") if is_code else [line]:
        start = 0
        for index, token in enumerate(part, 1):
            after = index + (outline(part[index : index + 1]) in (",", "."))
            ends = after == len(part) and part[-1].text == "."
            if _is_list(token) and (ends or _is_prose(part[after : after + 2])):
                if not start and holds_matrix(token):
                    yield part[:index]
                    start = after
        yield part[start:]


def holds_matrix(token: Token) -> bool:
    return token.text != "(" and (has_list(token.inside) or ";" in outline(token.inside))


def statements(tokens: Sequence[Token]) -> list[Statement]:
    for token in walk(tokens):
        if token.kind == "mark" and token.text in "[{":
            raise InputError(f"line {token.line}: a {token.text} is never closed; is it cut off?")
    for token in walk(tokens):
        if token.kind == "mark" and token.text in "]}":
            raise InputError(f"line {token.line}: a {token.text} closes nothing")
    found = []
    for line in _lines(tokens):
        prompt = line.pop(0).kind if line[0].kind in ("prompt", "output") else ""
        found += [Statement(part, prompt) for part in _sentences(line) if part]
    return found


def _unknown(tokens: Sequence[Token], text: str = "") -> InputError:
    return refusal(f"line {tokens[0].line}", text.strip() or outline(tokens), _UNKNOWN)


def _is_setting(text: str) -> bool:
    return bool(re.fullmatch("[0-9, ()]*", _SETTING.sub("", text)))


def _numbers(text: str) -> tuple[int, ...]:
    """The sizes in `Z4, 3, 21`."""
    return tuple(map(int, re.findall(r"\b[0-9]{1,9}\b", _SETTING.sub("", text))))


@dataclass
class Parser:
    """Reads values, and keeps those that were given a name."""

    names: dict[str, Value] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    spaces: dict[str, str] = field(default_factory=dict)
    """The matrix spaces that were given a name, as written."""

    def note_title(self, statement: Statement) -> None:
        if re.fullmatch(_SPACE, text := outline(statement.body)):
            self.spaces[statement.name] = text

    def mentions(self, tokens: Sequence[Token]) -> bool:
        return any(token.text in self.names for token in walk(tokens) if token.kind == "word")

    def changed_by(self, statement: Statement) -> str:
        """The name of a value that this changes in place, or an empty string."""
        change = re.search(
            r"^(\w+)(?:[\[({].*[])}] ?:?=| ?[-+*/^]:?=|\.(?:swap|rescale|add_|set_(?!imm)|permute))"
            r"|\(~(\w+)",
            statement.text,
        )
        name = change[1] or change[2] if change else ""
        return name if name in self.names else ""

    def values(self, tokens: Sequence[Token]) -> list[Value]:
        found = []
        for part in split(tokens, ",", ";"):
            item: list[Token] = []
            beside = False
            for token in part:
                if _is_list(token) and has_list(item[-1:]):
                    found.append(replace(self._value(item), beside=beside))
                    beside = token.line == _last_line(item[-1])
                    item = []
                if token.kind not in ("newline", "prompt"):
                    item.append(token)
            if item:
                found.append(replace(self._value(item), beside=beside))
        return found

    def _holds_value(self, token: Token) -> bool:
        return _is_list(token) or self.mentions([token])

    def _value(self, tokens: list[Token]) -> Value:
        at = next((i for i, token in enumerate(tokens) if self._holds_value(token)), None)
        if at is None:
            raise _unknown(tokens)
        core, before = tokens[at], outline(tokens[:at])
        call = _CALLED.search(before)
        wrapper = call[1] if call and call[1] in _ROLES and core.kind == "bracket" else ""
        if call and wrapper:
            before = before[: call.start()]
        size = self._size_before(before, tokens)
        if wrapper and _ROLES[wrapper] == "group":
            value = self._group(wrapper, core)
        elif wrapper:
            value = self._call(wrapper, core)
        elif core.kind == "bracket":
            value = self._list(core)
        else:
            value = self.names[core.text]
            self.used.add(core.text)
        if size is not None:
            value = replace(value, size=size, role="list")
        return self._with_ending(value, tokens[at + 1 :])

    def _size_before(self, text: str, tokens: Sequence[Token]) -> tuple[int, ...] | None:
        """If the text puts what follows in a space of matrices: its size, as far as is known."""
        start = _BEFORE.fullmatch(text)
        if start and not start["space"]:
            return None
        space = self.spaces.get(start["space"], start["space"]) if start else ""
        if re.fullmatch(_SPACE, space):
            return _numbers(space.partition("(")[2])
        if start and text.endswith("!"):
            return ()
        raise _unknown(tokens, text)

    def _with_ending(self, value: Value, tokens: Sequence[Token]) -> Value:
        text = outline(tokens)
        position = 0
        while position < len(text):
            ending = _AFTER.match(text, position)
            if ending is None:
                raise _unknown(tokens, text[position:])
            if ending["size"]:
                value = replace(value, size=_numbers(ending["size"].replace("-1", "")))
            position = ending.end()
        return value

    def _list(self, bracket: Token) -> Value:
        inside = list(bracket.inside)
        if bracket.text == "<":  # GAP's <matrix mod 4: [...]>
            inside = Statement(inside).body
        elif inside and inside[0].kind == "word" and _UNIVERSE.match(outline(inside[:4])):
            inside = inside[len(split(inside, "|")[0]) + 1 :]
        if not any(map(self._holds_value, inside)):
            return Value(bracket.line, spelled(inside))
        items = self.values(inside)
        if len(items) == 1 and bracket.text in "(<":
            return items[0]
        return Value(bracket.line, items=tuple(items))

    def _group(self, name: str, bracket: Token) -> Value:
        """All arguments are generators, but for the parent in `Subgroup(G, ...)` and `<G | ...>`."""
        inside = bracket.inside
        if name == "Subgroup" or bracket.text == "<":
            parent = split(inside, "," if name == "Subgroup" else "|")[0]
            if not _is_setting(outline(parent)):
                raise _unknown(parent)
            inside = inside[len(parent) + 1 :]
        return Value(bracket.line, items=tuple(self.values(inside)), role="group")

    def _call(self, name: str, bracket: Token) -> Value:
        items, settings = [], []
        for argument in split(bracket.inside, ",", "|"):
            text = outline(argument)
            if any(map(self._holds_value, argument)):
                items += self.values(argument)
            elif _is_setting(text):
                settings.append(text)
            else:
                raise _unknown(argument)
        role, size = _ROLES[name], _numbers(",".join(settings))
        if role == "code" and len(items) > 1:
            return Value(bracket.line, items=tuple(items), role=role)
        if len(items) != 1 or len(size) > 2 or (role == "residues" and size != (4,)):
            arguments = "..." if len(items) != 1 else ", ".join(settings)
            raise InputError(f"line {bracket.line}: {name} with {arguments} {_UNKNOWN}")
        if name in ("Matrix", "matrix") and not settings:  # As in sympy and numpy: with no ring.
            role = "array"
        size = items[0].size if role == "residues" or not size else size
        return replace(
            items[0], size=size, role=items[0].role if role == "list" and items[0].role else role
        )


def _last_line(bracket: Token) -> int:
    return bracket.line + sum(token.text.count("\n") for token in walk(bracket.inside))
