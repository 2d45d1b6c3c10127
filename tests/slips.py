"""Slips in the code that checks by orbits, for `mutants.py`: where they are made, and which.

There a wrong constant, comparison or index can call an invalid code valid although every `raise`
is still in place. The compiled loops of `arithmetic/kernel.py` cannot take a switch, so a test
compares them with the plain functions that are listed here.
"""

import ast
import copy
from pathlib import Path

FUNCTIONS = {
    "certify/arithmetic/chain.py": [
        "prime_power_parts",
        "order",
        "_remainders",
        "holds",
        "add",
        "_extend",
        "_point",
        "places",
        "_moved_element",
        "_follow",
        "signed_order",
    ],
    "certify/arithmetic/field.py": ["_carry", "split", "normal_bits", "rotate", "key"],
    "certify/codes/fibres.py": [
        "_admit",
        "cover",
        "sends_to_a_mate",
        "_turns_a_block",
        "_listed_members",
        "check_on_fibres",
    ],
    "certify/codes/orbit_check.py": [
        "_turned",
        "sixtuple_keys",
        "_all_keys",
        "_classes_in_orbit",
        "_scan_keys",
        "_among",
        "_entries_with",
        "check_on_orbits",
    ],
    "certify/codes/overlaps.py": ["check", "_three_members", "_moved_blocks"],
    "certify/standalone/chain.py": [
        "image",
        "times",
        "prime_power_parts",
        "order",
        "holds",
        "add",
    ],
    "certify/standalone/fibres.py": [
        "residue_orbits",
        "__init__",
        "enter",
        "sends_to_a_mate",
        "turns_a_block",
        "negates_an_element",
        "check_on_fibres",
    ],
    "certify/standalone/partition.py": [
        "holds_xi",
        "__init__",
        "of",
        "through_representatives",
        "check_on_orbits",
    ],
}

_HARMLESS = Path(__file__).parent / "data" / "harmless-slips.txt"

_NEAREST_COMPARISON = {
    ast.Eq: [ast.LtE, ast.GtE],
    ast.NotEq: [ast.Lt, ast.Gt],
    ast.Lt: [ast.LtE],
    ast.LtE: [ast.Lt],
    ast.Gt: [ast.GtE],
    ast.GtE: [ast.Gt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}


def harmless():
    """Return the slips that cannot make a false claim pass. Each is indented under its reason."""
    lines = _HARMLESS.read_text(encoding="utf-8").splitlines()
    return {line.strip() for line in lines if line.startswith(" ")}


def integer_in(node):
    """Return the value of an integer literal, with its sign, or None for any other node."""
    match node:
        case ast.Constant(value) if type(value) is int:
            return value
        case ast.UnaryOp(ast.USub(), ast.Constant(value)) if type(value) is int:
            return -value
    return None


def _changed(node, **fields):
    other = copy.copy(node)
    vars(other).update(fields)
    return other


def _comparison_slips(node):
    """Yield the comparison with a neighbouring operator, and `a < b` also as `a < 2`."""
    for operator in _NEAREST_COMPARISON.get(type(node.ops[0]), []):
        yield _changed(node, ops=[operator()])
    if isinstance(node.ops[0], ast.Lt):
        yield _changed(node, comparators=[ast.Constant(2)])


def _slice_slips(node):
    """Yield the subscript with its slice one shorter at either end, where that is no literal."""
    for end, inward in (("lower", ast.Add()), ("upper", ast.Sub())):
        bound = getattr(node.slice, end)
        if bound is not None and integer_in(bound) is None:
            shorter = _changed(node.slice, **{end: ast.BinOp(bound, inward, ast.Constant(1))})
            yield _changed(node, slice=shorter)


def slips_of(node):
    """Return the expressions that a slip could put in the place of this node."""
    if (value := integer_in(node)) is not None:
        return [ast.parse(str(value + change), mode="eval").body for change in (-1, 1)]
    match node:
        case ast.Compare(ops=[_]):
            return list(_comparison_slips(node))
        case ast.Subscript(slice=ast.Slice(), ctx=ast.Load()):
            return list(_slice_slips(node))
    return []
