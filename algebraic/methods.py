"""This is the table of constructions, with the rules that choose one for a graph.

`choose` decides, and does no work yet. Left to itself it takes the first row of `METHODS` that
applies. If none does, it takes a product code, which need not be additive.
"""

from collections.abc import Callable
from dataclasses import dataclass

from algebraic import even, product, recursive
from algebraic.paper import construction as paper
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.graph import Graph, admissible_splits, graph_name, module_of
from doobcore.partition import MAX_DELTA, MIN_DELTA, Partition, check_module
from doobcore.product import MAX_DIAMETER, ProductCode
from doobcore.question import Params
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import require_memory

MAX_RECURSIVE_BITS = 24
"""The recursion lists every block, and the checker takes such lists up to 2^24 elements."""

_BYTES_PER_BASE_BLOCK = 32
"""A base block is two elements of 8 bytes, and takes as much again while the rows are made."""
_BYTES_PER_LISTED_BLOCK = 100
"""The recursion copies its rows at each step, and sorts them for the switches."""


@dataclass(frozen=True)
class Target:
    """A target is an admissible split, with the module on which its codes live."""

    params: Params
    delta: int
    gamma: int

    @property
    def linear(self) -> bool:
        """Say whether the code has no triple {c, 2c, -c}."""
        return self.params[2] == 0


@dataclass(frozen=True)
class Method:
    """A method constructs additive codes. Rows for different targets may share a name."""

    name: str
    summary: str
    """`--help` prints this."""
    applies: Callable[[Target], bool]
    needs: str
    """An error says in these words what `applies` asks for."""
    build: Callable[[Target, Polynomial, Progress], Partition]
    base_sixtuples: Callable[[Target], int]
    """This returns the number of sixtuples that the partition will list."""
    needs_ring: bool
    """A construction in the ring takes a polynomial, and lists one triple and leaves the others to
    xi. Any other lists every triple."""
    remark: str = ""
    """The answer prints this after the method's name."""


def _on_ring(target: Target) -> bool:
    """Say whether the module is a Galois ring, and the triples are of one kind as xi requires."""
    return target.gamma == 0 and MIN_DELTA <= target.delta <= MAX_DELTA and 0 in target.params[1:]


_RING = f"the module Z4^delta, with delta from {MIN_DELTA} to {MAX_DELTA} and n' = 0 or n'' = 0"

METHODS = (
    Method(
        "paper",
        "Theorem 3, for odd DELTA",
        applies=lambda target: _on_ring(target) and target.delta % 2 == 1,
        needs=f"an odd delta, and {_RING}",
        build=lambda _, polynomial, progress: paper.build(polynomial, progress, symmetric=False),
        base_sixtuples=lambda target: paper.base_sixtuple_count(target.delta, symmetric=False),
        needs_ring=True,
    ),
    Method(
        "symmetric",
        "Frobenius-invariant for every DELTA",
        applies=lambda target: _on_ring(target) and target.delta % 2 == 1,
        needs=_RING,
        build=lambda _, polynomial, progress: paper.build(polynomial, progress, symmetric=True),
        base_sixtuples=lambda target: paper.base_sixtuple_count(target.delta, symmetric=True),
        needs_ring=True,
    ),
    Method(
        "symmetric",
        "Frobenius-invariant for every DELTA",
        applies=lambda target: _on_ring(target) and target.delta % 2 == 0,
        needs=_RING,
        build=lambda target, polynomial, progress: even.build(
            polynomial, progress, linear=target.linear
        ),
        base_sixtuples=lambda target: even.base_sixtuple_count(target.delta, linear=target.linear),
        needs_ring=True,
        remark=", from a cube root of 1",
    ),
    Method(
        "recursive",
        "any additive code",
        applies=lambda target: 2 * target.delta + target.gamma <= MAX_RECURSIVE_BITS,
        needs=f"a module of at most 2^{MAX_RECURSIVE_BITS} elements",
        build=lambda target, *_: recursive.build(target.delta, target.gamma, target.params[2]),
        base_sixtuples=lambda target: target.params[0],
        needs_ring=False,
    ),
)

SUMMARIES = {
    "auto": "the first of these that applies",
    **{method.name: method.summary for method in METHODS},
    "product": "a code that need not be additive",
}
"""These are the names that a user may give, each with its line for `--help`."""


@dataclass(frozen=True)
class Additive:
    """This is the choice of a method for an additive code, which `build` carries out."""

    method: Method
    target: Target
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.method.name

    @property
    def listed(self) -> int:
        """Return the number of blocks in the partition's file."""
        triples = 1 if self.method.needs_ring else sum(self.target.params[1:])
        return self.method.base_sixtuples(self.target) + triples

    def require_room(self) -> None:
        """Refuse a construction that needs more memory than is free."""
        each = _BYTES_PER_BASE_BLOCK if self.method.needs_ring else _BYTES_PER_LISTED_BLOCK
        sixtuples = self.method.base_sixtuples(self.target)
        require_memory(each * self.listed, f"constructing {sixtuples:,} base sixtuples")

    def build(self, polynomial: Polynomial, progress: Progress) -> Partition:
        self.require_room()
        return self.method.build(self.target, polynomial, progress)


@dataclass(frozen=True)
class Product:
    """This is the choice of a product code, which `build` carries out."""

    graph: Graph
    notes: tuple[str, ...] = ()
    name = "product"

    def build(self, polynomial: Polynomial, progress: Progress) -> ProductCode:
        return product.build(self.graph.m, self.graph.n)


def _additive(splits: list[Params], name: str) -> Additive | None:
    """Choose the first split to which a method of this name applies, and note any others."""
    for params in splits:
        target = Target(params, *module_of(params))
        others = ", ".join(graph_name(*other) for other in splits if other != params)
        note = f"took the split {graph_name(*params)}; additive codes exist in {others} too"
        for method in METHODS:
            if name in (method.name, "auto") and method.applies(target):
                return Additive(method, target, (note,) if others else ())
    return None


def _product(graph: Graph, *notes: str) -> Product:
    if graph.n_prime is not None:
        raise InputError(f"a split asks for an additive code; give D({graph.m},{graph.n})")
    if 2 * graph.m + graph.n > MAX_DIAMETER:
        raise InputError(
            f"{graph} has a 1-perfect code, but its diameter 2m + n is past the limit of "
            f"{MAX_DIAMETER:,}"
        )
    return Product(graph, notes)


def choose_for_delta(delta: object, method: str) -> Additive:
    """Choose a method for the code on Z4^delta with n' = 0, which has the paper's parameters."""
    n = 2 ** check_module(delta)[0] - 1
    choice = choose(Graph(n * (n - 1) // 6, n, n_prime=0), method)
    assert isinstance(choice, Additive), "a split asks for an additive code"
    return choice


def choose(graph: Graph, method: str) -> Additive | Product:
    """Choose a construction. The graph must have a perfect code, additive if it names a split."""
    if graph.ball == 1:  # A single vertex has no coordinates to split, and no blocks.
        graph, splits = Graph(0, 0), []
    else:
        splits = admissible_splits(graph)

    if method == "product" or (method == "auto" and not splits):
        return _product(graph)
    if not splits:
        raise InputError(f"the {method} method has no code in {graph}; leave the method out")
    if choice := _additive(splits, method):
        return choice
    row = next((row for row in METHODS if row.name == method), METHODS[-1])
    fault = f"{graph} has an additive code, but the {row.name} method needs {row.needs}"
    if method != "auto":
        raise InputError(f"{fault}; leave the method out")
    if graph.n_prime is not None:
        raise InputError(f'{fault}; `doob construct "D({graph.m},{graph.n})"` asks for any code')
    return _product(graph, fault)
