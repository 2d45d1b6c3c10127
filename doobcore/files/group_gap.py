"""Our file of a group for GAP: its matrices, and maybe a program that makes them permutations.

GAP finds the order of a matrix group from the orbits of the basis vectors, which can have millions
of points. And with a Z2 part, the matrices form no group over Z4. The program lets them act on the
orbits of some vectors that span the module. That action is faithful, and GAP derives its order.
"""

import re
import textwrap

from doobcore.partition import Matrix, module_name

_MARK = "# The matrices permute the orbits of some vectors that span the module.\n"
_PROGRAM = """\
doobPermutations := function(vectors, moduli)
  local matrices, image, points, new;
  matrices := List(generators, g -> List(g, row -> List(row, Int)));
  image := function(v, g) return ListN(v * g, moduli, \\mod); end;
  points := [];
  new := Set(vectors);
  while new <> [] do
    UniteSet(points, new);
    new := Difference(ListX(new, matrices, image), points);
  od;
  return Group(List(matrices, g -> PermList(List(points, v -> Position(points, image(v, g))))));
end;;
G := doobPermutations(
{vectors},
{moduli});;
"""
_AS_MATRICES = """\
Size(G);;
CallFuncList(function(permutations)
  G := Group(generators);
  UseIsomorphismRelation(permutations, G);
end, [G]);
"""
_TERMINAL_COLUMNS = 120


def _wrapped(rows: list[list[int]]) -> str:
    return textwrap.fill(str(rows).replace(", ", ",").replace("],", "], "), _TERMINAL_COLUMNS)


def gap_text(
    delta: int, gamma: int, matrices: list[Matrix], vectors: list[list[int]] | None
) -> str:
    """Return a file that binds `G`. The matrices act on columns, and the vectors span the module.

    Only a group with gamma = 0 can do without the vectors, and then the file has no program.
    """
    transposes = ",\n".join(_wrapped([list(row) for row in zip(*g, strict=True)]) for g in matrices)
    generators = f"[\n{transposes}\n] * One(Integers mod 4)"
    text = f"# The group of a 1-perfect code on {module_name(delta, gamma)}, from doobcodes.\n"
    text += "# Its matrices act on rows, as v -> v * M.\n"
    if vectors is None:
        return text + f"G := Group({generators});;\n"
    if gamma:
        text += f"# Reduce the last {gamma} entries of v * M to bits. G is a permutation group.\n"
    text += f"generators := {generators};;\n{_MARK}"
    text += _PROGRAM.format(vectors=_wrapped(vectors), moduli=[4] * delta + [2] * gamma)
    return text if gamma else text + _AS_MATRICES


def _outline(program: str) -> str:
    return re.sub(r"\s|[][\d,]|\{\w+\}", "", program)


def without_program(text: str) -> str:
    """Return only the matrices if the text ends with our program, and otherwise all of it."""
    matrices, _, program = text.partition(_MARK.strip())
    is_ours = _outline(program) in (_outline(_PROGRAM), _outline(_PROGRAM + _AS_MATRICES))
    return matrices if is_ours else text
