"""Expressions that build matrices and groups, as GAP, Magma, Sage, Python and others write them.

Only the functions that are listed here are known, and none of them changes an entry. A whole run
of numbers is one token, so that the parser's work does not grow with the length of a row.
"""

import math
import re
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any

from doobcore.paste.messages import Line, refusal
from doobcore.paste.rows import RawMatrix, Row, check_shape, matrix_of, read_row

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = r"""
start: (statement | ";" | ",")*
statement: [NAME _ASSIGN] "return"? value
value: _atom (times | modulo | method)*
times: ("*" | "!") _atom
modulo: ("mod" | "%") _atom
method: "." (call | NAME)
_atom: NUMBERS | DIGITS | NAME | list | parentheses | call
list: "[" _items "]" | "{" _items "}" | "<" _items ">"
parentheses: "(" _items ")"
call: CALLED _items ")" | ANGLED _items ">"
_items: (value ("," | BAR | SEMICOLON)?)*

CALLED.2: /(?!(return|mod) )[A-Za-z_]\w* ?\(/
ANGLED.2: /[A-Za-z_]\w* ?<(?!-)/
NUMBERS: /[-+]?[0-9]([-+0-9.eE,| \t\n]*[0-9.])?/
DIGITS: /'[0-3 ]+'|"[0-3 ]+"/
NAME: /n''?|[^\W\d]\w*/
BAR: "|"
SEMICOLON: ";"
_ASSIGN.2: ":=" | "=" | "<-"
%ignore /\s+/
"""
_FUNCTIONS = {
    "ring": "Integers IntegerRing IntegerModRing Zmod ZmodnZ residue_ring ResidueClassRing",
    "space": "One GL MatrixSpace RMatrixSpace MatrixRing MatrixAlgebra matrix_space",
    "matrix": "Matrix matrix Mat NewMatrix ImmutableMatrix ChangeRing change_ring",
    "array": "array asarray reshape ImmutableDenseMatrix DomainMatrix int8 uint8 double",
    "residues": "Mod mod",
    "code": "LinearCode",
    "dual": "Dual",
    "group": """Group GroupWithGenerators GroupByGenerators Subgroup MatrixGroup sub
        matrix_group""",
    "same": """Print PrintArray Display View print pprint disp show lift vector Vector rows str
        tolist GeneratorsOfGroup Generators gens""",
    "size": "Size Order order Length Nrows Ncols size shape",
}
_ROLES = {name: role for role, names in _FUNCTIONS.items() for name in names.split()}
"""An `array` takes the arguments of a `matrix`, and does not show on which side it acts."""
_RING_NAMES = re.compile(r"R|Z_?4|ZZ|Integers|MS|Is\w+MatrixRep")
"""These stand for Z4, the integers or their matrices if the text does not define them."""
_LONGEST_NUMBERS = 60


@dataclass(frozen=True)
class Vector:
    """A list of numbers. It may be a row, or all the entries of a matrix."""

    line: Line


@dataclass(frozen=True)
class Space:
    """Z4 or the integers, or the matrices over them that have this size."""

    size: tuple[int, ...] = ()


@dataclass(frozen=True)
class Printed:
    """A name with no value in the text, or a size. The system's answer may follow it."""

    is_size: bool = False


Numbers = tuple[int, ...]
Value = RawMatrix | list[RawMatrix] | Vector | Space | Printed | Numbers


@cache
def parser(grammar: str) -> "Lark":
    from lark import Lark

    return Lark(grammar, parser="lalr")


class Evaluator:
    """Evaluates the statements of one text, and remembers the values of its names."""

    def __init__(self, any_integer: bool) -> None:
        self.any_integer = any_integer
        self.names: dict[str, Value] = {}
        self.used: set[str] = set()
        self.acts_on_rows = False
        """Whether a constructor has shown that the text is for GAP, Magma, Sage or Oscar."""
        self._line = Line(1, "")

    def statements(self, line: Line) -> list[tuple[str, Value]] | None:
        """Return the name and the value of each statement, or None if the syntax is unknown."""
        from lark import UnexpectedInput

        self._line, text = line, line.text
        if "..." in text:  # MATLAB continues a row so.
            text = re.sub(r"(?<=[0-9;,]) ?\.\.\. *\n", " ", text)
        try:
            tree: Any = parser(_GRAMMAR).parse(text.replace(")([", ") ! (["))
        except UnexpectedInput:
            return None
        found = []
        for statement in tree.children:
            name, value = str(statement.children[0] or ""), self._value(statement.children[1])
            if name and isinstance(value, Printed) and not value.is_size:
                raise refusal(self._line, "uses a name that has no value")
            if name and not are_equal(self.names.setdefault(name, value), value):
                raise refusal(self._line, f"gives {name} a second value")
            found.append((name, value))
        return found

    def row(self, vector: Vector) -> Row:
        text = vector.line.text.replace("\t", " ")
        return read_row(Line(vector.line.number, text), self.any_integer, "," not in text)

    def _value(self, node: Any) -> Value:
        value = self._atom(node.children[0])
        for suffix in node.children[1:]:
            (operand,) = suffix.children
            if suffix.data == "method":
                name, *arguments = getattr(operand, "children", [operand])
                value = self._call(name, [value, *self._values(arguments)])
            elif suffix.data == "modulo":
                value = self._call("mod", [value, self._atom(operand)])
            else:
                value = self._product(value, self._atom(operand))
        return value

    def _values(self, items: list[Any]) -> list[Value]:
        return [self._value(item) for item in items if not isinstance(item, str)]

    def _atom(self, node: Any) -> Value:
        match getattr(node, "type", None) or node.data:
            case "NUMBERS":
                if len(node) > _LONGEST_NUMBERS or not re.fullmatch(r"-?\d+(\s*,\s*-?\d+)*", node):
                    raise refusal(self._line, "has numbers outside a list")
                return tuple(map(int, re.findall(r"-?\d+", node)))
            case "DIGITS":
                return self._vector(node, node[1:-1])
            case "NAME" if node in self.names:
                self.used.add(str(node))
                return self.names[node]
            case "NAME":
                return Space() if _RING_NAMES.fullmatch(node) else Printed()
            case "call":
                return self._call(node.children[0], self._values(node.children[1:]))
        return self._list(node.children, is_grouping=node.data == "parentheses")

    def _vector(self, token: Any, text: str) -> Vector:
        return Vector(Line(self._line.number + token.line - 1, text))

    def _item(self, node: Any) -> Value:
        """Evaluate a member of a list, in which bare numbers are a row."""
        if _is_numbers(node):
            return self._vector(node.children[0], node.children[0].value)
        return self._value(node)

    def _list(self, items: list[Any], is_grouping: bool) -> Value:
        if len(items) > 2 and items[1] == "|" and isinstance(self._value(items[0]), Space):
            self.acts_on_rows = True  # Magma's [Z4 | 1, 2]
            items = items[2:]
        nodes = [item for item in items if not isinstance(item, str)]
        values = [self._item(node) for node in nodes]
        if len(values) == 1 and (is_grouping or _is_numbers(nodes[0])):
            return values[0]
        matrices = [value for value in values if isinstance(value, RawMatrix)]
        vectors = [value for value in values if isinstance(value, Vector)]
        if len(items) == len(nodes) == len(matrices):
            return matrices
        has_semicolons = items[1::2] == [";"] * (len(items) // 2)
        has_lists_only = len(items) == len(nodes) and not any(map(_is_numbers, nodes))
        if len(vectors) == len(values) and (has_semicolons or has_lists_only):
            return self._stacked(vectors)
        if all(isinstance(value, list) for value in values):
            raise refusal(self._line, "holds several groups; give one")
        raise refusal(self._line, "is no list of rows or of matrices")

    def _stacked(self, vectors: list[Vector]) -> RawMatrix:
        check_shape(len(vectors), 1)
        return matrix_of([self.row(vector) for vector in vectors])

    def _shaped(self, value: Value, size: Numbers) -> RawMatrix:
        """Return a matrix of the stated size, from its rows or from all its entries in order."""
        if isinstance(value, RawMatrix) and size in ((), value.rows.shape, *zip(value.rows.shape)):
            return value
        if not isinstance(value, Vector):
            raise refusal(self._line, "is not one matrix of the size that it states")
        flat = matrix_of([self.row(value)])
        count = flat.rows.size
        if len(size) == 2 and size[0] > 0 and size[1] == -1:
            size = (size[0], count // size[0])
        if len(size) != 2 or min(size) < 1 or math.prod(size) != count:
            stated = f", not {' x '.join(map(str, size))}" if size else ", and no size"
            raise refusal(self._line, f"has a flat list of {count} entries{stated}")
        check_shape(*size)
        return replace(flat, rows=flat.rows.reshape(size), bars=())

    def _both_sizes(self, name: str, stated: int, count: int) -> Numbers:
        """Complete a size. Sage states the number of rows, and Magma and GAP that of columns."""
        other = count // max(stated, 1)
        if ":=" in self._line.text:
            return other, stated
        if name == "Matrix" and other != stated:
            raise refusal(self._line, "has one size, which may count rows or columns; give both")
        return stated, other

    def _product(self, left: Value, right: Value) -> Value:
        """Evaluate `H * One(R)` and `M ! [...]`, which put entries into a ring or a space."""
        space, value = (right, left) if isinstance(right, Space) or right == (1,) else (left, right)
        if space == (1,):
            return value
        if not isinstance(space, Space) or not isinstance(value, RawMatrix | Vector | list):
            raise refusal(self._line, "has a product, which is not evaluated")
        self.acts_on_rows = True
        return self._shaped(value, space.size) if space.size else value

    def _call(self, called: str, arguments: list[Value]) -> Value:
        name = called.rstrip(" (<")
        known = self.names.get(name, Space() if name == "MS" else None)
        if isinstance(known, Space) and len(arguments) == 1:
            return self._product(known, arguments[0])
        role = None if name in self.names else _ROLES.get(name)
        spaces = [each for each in arguments if isinstance(each, Space)]
        size = tuple(n for each in arguments if isinstance(each, tuple) for n in each)
        data: list[Value] = [each for each in arguments if not isinstance(each, Space | tuple)]
        if name in ("reshape", "DomainMatrix") and len(data) == 2 and isinstance(data[1], Vector):
            size, data = tuple(map(int, re.findall(r"-?\d{1,9}", data[1].line.text))), data[:1]
        match role, data:
            case None, _:
                raise refusal(self._line, f"calls {name}, which is not evaluated; paste its result")
            case "ring", [] if size in ((), (4,)):
                return Space()
            case "space", []:
                return Space(size * 2 if len(size) == 1 else size)
            case "size", [_]:
                return Printed(is_size=True)
            case "same", [value] if len(arguments) == 1:
                return value
            case "residues", _ if len(arguments) == 2 and arguments[1] == (4,):
                return arguments[0]
            case "array", [Vector() | list() as value] if not size:
                return value
            case "matrix" | "array", [value]:
                self.acts_on_rows |= role == "matrix" and bool(spaces)
                if len(size) == 1 and isinstance(value, Vector):
                    size = self._both_sizes(name, size[0], len(self.row(value).digits))
                return self._shaped(value, size)
            case "code", [value, *_]:
                rows = [each for each in data if isinstance(each, Vector)]
                if len(rows) == len(data) or len(data) == 1:
                    matrix = self._shaped(self._stacked(rows) if rows else value, size)
                    return replace(matrix, generates=True)
            case "dual", [RawMatrix(generates=True) as code]:
                return replace(code, generates=False)
            case "group", [_, *_]:
                self.acts_on_rows = True
                return self._generators(data, size * 2 or (spaces[0].size if spaces else ()))
        raise refusal(self._line, f"gives {name} arguments that are not understood")

    def _generators(self, data: list[Value], size: Numbers) -> list[RawMatrix]:
        lists = [each for each in data if isinstance(each, list) and each]
        if lists and len(data) > 1:  # As in Subgroup(G, [a]), where G is not the group meant.
            raise refusal(self._line, "holds several groups; give one")
        members = lists[0] if lists else [each for each in data if each != []]
        return [self._shaped(member, size) for member in members]


def _is_numbers(node: Any) -> bool:
    return len(node.children) == 1 and getattr(node.children[0], "type", "") == "NUMBERS"


def are_equal(one: Value, other: Value) -> bool:
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(are_equal, one, other))
    if isinstance(one, RawMatrix) and isinstance(other, RawMatrix):
        return one.equals(other)
    return one == other
