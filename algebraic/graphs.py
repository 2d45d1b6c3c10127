"""Which construction answers for which graph. `choose` decides, and does no work yet.

Left to itself it takes the first of these that applies:

    paper       odd delta, on Z4^delta with n' = 0
    symmetric   even delta, on Z4^delta with n' = 0 or n'' = 0
    recursive   any other admissible split, up to 2^24 elements
    product     any other graph that has a perfect code
"""

from dataclasses import dataclass

from algebraic import construction, even, product, recursive
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.graph import Graph, graph_name, meant_splits, module_of
from doobcore.partition import MAX_DELTA, MIN_DELTA, Partition, Progress, check_module, module_name
from doobcore.product import MAX_DIAMETER, ProductCode
from doobcore.question import Params
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import require_memory

METHODS = ("auto", "paper", "symmetric", "recursive", "product")

MAX_RECURSIVE_BITS = 24
"""The recursion lists every block, and the checker takes such lists up to 2^24 elements."""

_BYTES_PER_BASE_BLOCK = 32
"""Two elements of 8 bytes, and as much again while the rows are made."""
_BYTES_PER_RECURSIVE_BLOCK = 100
"""The rows are copied at each step, and sorted for the switches."""


@dataclass(frozen=True)
class Additive:
    """An additive code that `method` can build."""

    method: str
    delta: int
    gamma: int
    params: Params
    notes: tuple[str, ...] = ()

    @property
    def needs_ring(self) -> bool:
        return self.method != "recursive"

    @property
    def linear(self) -> bool:
        return self.needs_ring and self.params[2] == 0

    @property
    def base_sixtuples(self) -> int:
        if not self.needs_ring:
            return self.params[0]
        if self.delta % 2 == 0:
            return even.base_sixtuple_count(self.delta, linear=self.linear)
        return construction.base_sixtuple_count(self.delta, self.method)

    @property
    def listed(self) -> int:
        """The number of blocks in the partition's file."""
        return self.base_sixtuples + 1 if self.needs_ring else sum(self.params)

    def require_room(self) -> None:
        each = _BYTES_PER_BASE_BLOCK if self.needs_ring else _BYTES_PER_RECURSIVE_BLOCK
        require_memory(each * self.listed, f"constructing {self.base_sixtuples:,} base sixtuples")

    def build(self, polynomial: Polynomial | None, progress: Progress) -> Partition:
        """Give a polynomial just when the method `needs_ring`."""
        self.require_room()
        if polynomial is None:
            return recursive.build(self.delta, self.gamma, self.params[2])
        if self.delta % 2 == 0:
            return even.build(polynomial, progress, linear=self.linear)
        return construction.build(polynomial, self.method, progress)


@dataclass(frozen=True)
class Product:
    """A product code that can be built."""

    graph: Graph
    notes: tuple[str, ...] = ()
    method = "product"

    def build(self) -> ProductCode:
        return product.build(self.graph.m, self.graph.n)


def _ring_reaches(delta: int, gamma: int, params: Params) -> bool:
    """Under xi, the doubles all lie in triples of one kind."""
    return gamma == 0 and MIN_DELTA <= delta <= MAX_DELTA and 0 in params[1:]


def _recursion_reaches(delta: int, gamma: int) -> bool:
    return 2 * delta + gamma <= MAX_RECURSIVE_BITS


def _module(params: Params) -> tuple[int, int]:
    module = module_of(params)
    assert module is not None, "an admissible split solves the counting equations"
    return module


def _is_within_reach(params: Params) -> bool:
    delta, gamma = _module(params)
    return _ring_reaches(delta, gamma, params) or _recursion_reaches(delta, gamma)


def _additive(params: Params, method: str, *notes: str) -> Additive:
    """The additive code with an admissible split."""
    delta, gamma = _module(params)
    if method != "recursive" and _ring_reaches(delta, gamma, params):
        if delta % 2:
            return Additive("paper" if method == "auto" else method, delta, gamma, params, notes)
        if method == "paper":
            notes += ("the paper's construction needs an odd delta; this is the symmetric one",)
        return Additive("symmetric", delta, gamma, params, notes)
    name = graph_name(*params)
    if method in ("paper", "symmetric"):
        raise InputError(
            f"the {method} method needs the module Z4^delta, with delta from {MIN_DELTA} to "
            f"{MAX_DELTA} and n' = 0 or n'' = 0, which {name} does not have; leave the method out"
        )
    if not _recursion_reaches(delta, gamma):
        whole = Graph(params[0], params[1] + params[2])
        advice = f'; `doob construct "{whole}"` gives another code' if _has_product(whole) else ""
        raise InputError(
            f"{name} has an additive code, but its module {module_name(delta, gamma)} has "
            f"2^{2 * delta + gamma} elements, and the recursion stops at "
            f"2^{MAX_RECURSIVE_BITS}{advice}"
        )
    return Additive("recursive", delta, gamma, params, notes)


def _has_product(graph: Graph) -> bool:
    return 2 * graph.m + graph.n <= MAX_DIAMETER


def _product(graph: Graph, *notes: str) -> Product:
    if graph.n_prime is not None:
        raise InputError(f"a split asks for an additive code; give D({graph.m},{graph.n})")
    if not _has_product(graph):
        raise InputError(
            f"{graph} has a 1-perfect code, but its diameter 2m + n is past the limit of "
            f"{MAX_DIAMETER:,}"
        )
    return Product(graph, notes)


def choose_for_delta(delta: object, method: str) -> Additive:
    """The code on Z4^delta with n' = 0, which has the paper's parameters."""
    delta, _ = check_module(delta)
    n = 2**delta - 1
    m = n * (n - 1) // 6
    if method == "product":
        raise InputError(f"the product method takes a graph, and no delta; give D({m},{n})")
    return _additive((m, 0, n), method)


def _take_split(splits: list[Params], method: str) -> Additive:
    """The first split that is within reach, with a note if there was a choice."""
    taken = next(filter(_is_within_reach, splits), splits[0])
    others = [graph_name(*params) for params in splits if params != taken]
    if not others:
        return _additive(taken, method)
    note = f"took the split {graph_name(*taken)}; {', '.join(others)} has an additive code too"
    return _additive(taken, method, note)


def choose(graph: Graph, method: str) -> Additive | Product:
    """For a graph that has a perfect code, and an additive one if it names a split."""
    if graph.ball == 1:  # A single vertex has no coordinates to split, and no blocks.
        graph, splits = Graph(0, 0), []
    else:
        splits = meant_splits(graph)

    if method == "product" or (method == "auto" and not splits):
        return _product(graph)
    if not splits:
        raise InputError(f"the {method} method has no code in {graph}; leave the method out")
    any_code_will_do = method == "auto" and graph.n_prime is None
    if any_code_will_do and not any(map(_is_within_reach, splits)):
        note = (
            f"{graph} has an additive code too, but that has {graph.ball:,} syndromes, and the "
            f"recursion stops at 2^{MAX_RECURSIVE_BITS}"
        )
        return _product(graph, note)
    return _take_split(splits, method)
