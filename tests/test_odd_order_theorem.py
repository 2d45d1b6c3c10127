"""The steps of "Every group of odd order admits a code" in docs/mathematics.md.

A vector is a tuple mod 4, and a group is a list of generating matrices. A *tiling* is the map
sigma of a tiled set, as a dict. A *signing* is the pair of dicts (θ, e) of a signed set.
"""

import contextlib
import functools
import itertools

import numpy as np
import pytest
from pysat.solvers import Solver

T = (1, 2, 3)
POLYNOMIALS = {1: (3,), 2: (1, 1), 3: (3, 1, 2), 4: (1, 3, 2, 0), 5: (3, 2, 3, 0, 0)}
"""Basic primitive polynomials from the constant term up, without the leading 1."""


def reduced(vector):
    return tuple((np.asarray(vector) % 4).tolist())


def times(k, x):
    return tuple(k * a % 4 for a in x)


def minus(x, y):
    return tuple((a - b) % 4 for a, b in zip(x, y, strict=True))


def images(matrix, vectors):
    vectors = np.array(list(vectors), int).reshape(-1, len(matrix))
    return list(map(tuple, (vectors @ matrix.T % 4).tolist()))


def module(rank):
    return set(itertools.product(range(4), repeat=rank))


def off_diagonal(points):
    return {x for x in itertools.product(T, repeat=points) if len(set(x)) > 1}


def with_t(vectors):
    return {(*x, t) for x in vectors for t in T}


def direct_sum(*blocks):
    matrix, start = np.zeros((sum(map(len, blocks)),) * 2, int), 0
    for block in blocks:
        matrix[start : start + len(block), start : start + len(block)] = block
        start += len(block)
    return matrix


def one(rank):
    return np.eye(rank, dtype=int)


def cycle(points):
    return np.roll(one(points), 1, axis=0)


def commutes(mapping, matrix):
    moved = dict(zip(images(matrix, mapping), images(matrix, mapping.values()), strict=True))
    return moved == mapping


def assert_tiled(sigma, vectors, group):
    assert set(sigma) == vectors
    for x, y in sigma.items():
        z = sigma[y]
        assert sigma[z] == x
        assert minus(times(3, x), y) == z
        assert len({x, y, z, times(3, x), times(3, y), times(3, z)}) == 6
    assert all(commutes(sigma, g) for g in [*group, 3 * one(len(min(vectors)))])


def assert_signed(signing, vectors, group):
    theta, e = signing
    assert set(theta) == set(theta.values()) == {minus(x, theta[x]) for x in theta} == vectors
    assert all(e[x] in (1, -1) and e[theta[x]] == e[x] == -e[times(3, x)] for x in vectors)
    assert all(commutes(theta, g) for g in [*group, 3 * one(len(min(vectors)))])
    assert all(dict(zip(images(g, e), e.values(), strict=True)) == e for g in group)


def assert_code(sigma, columns, rank, group):
    triples = {frozenset(times(t, c) for t in T) for c in columns}
    covered = set().union(*triples)
    assert len(covered) == 3 * len(triples) == 3 * (2**rank - 1)
    assert all({frozenset(images(g, triple)) for triple in triples} == triples for g in group)
    assert_tiled(sigma, module(rank) - covered - {(0,) * rank}, group)


def sixtuple(x, y):
    rows = [[times(k, v) for v in (x, y, minus(times(3, x), y))] for k in (1, 3)]
    return {row[i - 1]: row[i] for row in rows for i in range(3)}


def transported(mapping, group):
    """The images of a map under the group. They must agree wherever they meet."""
    whole, new = dict(mapping), mapping
    while new:
        pairs = [zip(images(g, new), images(g, new.values()), strict=True) for g in group]
        new = {}
        for x, y in itertools.chain(*pairs):
            if x not in whole:
                whole[x] = new[x] = y
            assert whole[x] == y
    return whole


def product(maps):
    pairs = itertools.product(*(mapping.items() for mapping in maps))
    return {sum((x for x, _ in row), ()): sum((y for _, y in row), ()) for row in pairs}


def invariant_signs(vectors, group, opposite):
    """A sign that the group keeps, and each of the `opposite` maps changes."""
    e = {}
    for start in sorted(vectors):
        queue = [(start, 1)]
        for x, sign in queue:
            if x not in e:
                e[x] = sign
                queue += [(reduced(g @ x), sign) for g in group]
                queue += [(other(x), -sign) for other in opposite]
    return e


negative = functools.partial(times, 3)


def tiling_with_t(signing):
    """Step 1."""
    theta, e = signing
    blocks = (sixtuple((*x, 1), (*negative(theta[x]), 1)) for x in theta if e[x] == 1)
    return {x: y for block in blocks for x, y in block.items()}


def signing_from(sigma, group):
    """The converse in step 1."""
    rho = {x[:-1]: y[:-1] for x, y in sigma.items() if x[-1] == y[-1] == 1}
    rho |= {y: x for x, y in rho.items()}
    e = invariant_signs(rho, group, [negative, rho.get])
    return {x: negative(rho[x]) if e[x] == 1 else rho[negative(x)] for x in rho}, e


def signed_product(signings, voters):
    """Step 2. The factors with these numbers decide the sign."""
    rows = itertools.product(*(e.items() for _, e in signings))
    e = {sum((x for x, _ in row), ()): np.sign(sum(row[i][1] for i in voters)) for row in rows}
    return product([theta for theta, _ in signings]), e


def searched_tiling(vectors, group):
    """An exact cover by orbits of sixtuples, and the number of orbits that it takes."""
    leaders = {}
    for x in sorted(vectors):
        if x not in leaders:
            leaders |= dict.fromkeys(transported({x: x}, [*group, 3 * one(len(x))]), x)
    options = {}
    for x in sorted(set(leaders.values())):
        for y in itertools.product(*([t for t in T if a + t != 4] for a in x)):
            met = frozenset(leaders.get(v) for v in (x, y, minus(negative(x), y)))
            if None not in met and len(met) != 2 and met not in options:
                with contextlib.suppress(AssertionError):  # Its images overlap.
                    options[met] = transported(sixtuple(x, y), group)
    numbered = dict(enumerate(options, 1))
    with Solver(name="cadical153") as solver:
        for leader in sorted(set(leaders.values())):
            covering = [number for number, met in numbered.items() if leader in met]
            solver.add_clause(covering)
            solver.append_formula([-a, -b] for a, b in itertools.combinations(covering, 2))
        assert solver.solve()
        chosen = [options[numbered[number]] for number in solver.get_model() if number > 0]
    return {x: y for orbit in chosen for x, y in orbit.items()}, len(chosen)


def fixing_t(group):
    return [direct_sum(g, one(1)) for g in group]


DOUBLING_MOD_7 = one(7)[[2 * i % 7 for i in range(7)]]
PRIMITIVE = {3: [cycle(3)], 5: [cycle(5)], 7: [cycle(7), DOUBLING_MOD_7]}


@functools.cache
def primitive_part(points):
    """The tiling and the signing of U for a primitive group, and their numbers of orbits."""
    group, vectors = PRIMITIVE[points], off_diagonal(points)
    sigma, count = searched_tiling(vectors, group)
    sigma_with_t, count_with_t = searched_tiling(with_t(vectors), fixing_t(group))
    assert_tiled(sigma_with_t, with_t(vectors), fixing_t(group))
    return sigma, signing_from(sigma_with_t, group), (count, count_with_t)


@pytest.mark.parametrize(
    ("points", "counts"),
    [(3, (2, 4)), (5, (8, 24)), pytest.param(7, (20, 60), marks=pytest.mark.slow)],
)
def test_u_is_tiled_and_signed_under_the_primitive_groups(points, counts):
    group, vectors = PRIMITIVE[points], off_diagonal(points)
    sigma, signing, found = primitive_part(points)
    assert_tiled(sigma, vectors, group)
    assert_signed(signing, vectors, group)
    assert_tiled(tiling_with_t(signing), with_t(vectors), fixing_t(group))
    assert found == counts


def wreath(group):
    """The generators of the wreath product with C3."""
    rank = len(group[0])
    return [np.kron(cycle(3), one(rank)), *(direct_sum(g, one(2 * rank)) for g in group)]


def test_a_product_of_signed_sets_is_signed_when_the_group_permutes_them():
    sigma, signing, _ = primitive_part(3)
    vectors = set(product([sigma] * 3))
    assert_signed(signed_product([signing] * 3, range(3)), vectors, wreath(PRIMITIVE[3]))
    with pytest.raises(AssertionError):
        assert_signed(signed_product([signing] * 3, [0]), vectors, wreath(PRIMITIVE[3]))


class Ring:
    """GR(4^d), in the basis of the powers of xi."""

    def __init__(self, degree):
        self.xi = np.eye(degree, k=-1, dtype=int)
        self.xi[:, -1] = negative(POLYNOMIALS[degree])
        powers = [one(degree)]
        for _ in range(2**degree - 2):
            powers.append(self.xi @ powers[-1] % 4)
        assert (self.xi @ powers[-1] % 4 == one(degree)).all()
        self.powers = np.array(powers)
        self.columns = [reduced(power[:, 0]) for power in powers]
        self.f = np.array([self.columns[2 * i % len(powers)] for i in range(degree)]).T
        self.group = [self.xi, self.f]
        self.lifts = {times(2, c): c for c in self.columns} | {(0,) * degree: (0,) * degree}
        """The Teichmüller elements, by their doubles."""

    def times(self, x, y):
        return reduced(np.tensordot(x, self.powers[: len(x)], 1) @ y)

    def teichmuller(self, x):
        return self.lifts[times(2, x)]

    def over(self, x, y):
        """The Teichmüller element that reduces to x / y."""
        return next(c for c in self.lifts.values() if times(2, self.times(c, y)) == times(2, x))

    def part(self):
        """Step 3: the tiling and the signing of S."""
        sigma, theta, e = {}, {}, {}
        unit = self.columns[0]
        for t, alpha in itertools.product(self.columns, self.columns[1:]):
            x = self.times(t, minus(unit, times(2, alpha)))
            trace = sum(np.linalg.matrix_power(self.f, i) for i in range(len(x))) @ alpha
            e[x] = 1 - 2 * (trace[0] % 2)
            delta = minus(self.times(alpha, alpha), alpha)
            root = self.over(delta, minus(unit, delta))
            theta[x] = self.times(self.times(root, root), x)
        for u, v in itertools.permutations(self.columns, 2):
            sigma |= sixtuple(self.on_line(u, v), self.on_line(v, minus(u, v)))
        return sigma, (theta, e)

    def on_line(self, u, v):
        """The element E(u,v) of the partition from lines."""
        square = times(2, self.times(u, v))
        root = next(c for c in self.columns if times(2, self.times(c, c)) == square)
        return minus(self.teichmuller(u), times(2, root))


@functools.cache
def ring_part(degree):
    """The choices in one ring: the tiling and the signing of S, and the columns of the triples."""
    ring = Ring(degree)
    sigma, signing = ring.part()
    return oriented(sigma, ring.group), signing, ring.columns


def oriented(sigma, group):
    """Turn the sixtuples of an invariant partition so that the group commutes with the map."""
    whole = {}
    for x, y in sigma.items():
        if x not in whole:
            whole |= transported(sixtuple(x, y), group)
    return whole


@pytest.mark.parametrize("degree", [3, 5])
def test_the_rest_of_a_ring_of_odd_degree_is_tiled_and_signed(degree):
    sigma, signing, columns = ring_part(degree)
    group = Ring(degree).group
    assert_code(sigma, columns, degree, group)
    assert_signed(signing, set(sigma), group)


@functools.cache
def small_u(points):
    """The tiling of U under C3 on its first three points, if it has three."""
    if points < 3:
        return sixtuple((1, 2), (1, 3)) if points == 2 else {}
    if points == 3:
        return primitive_part(3)[0]
    return by_cells([u_part(3), u_part(1)], fixing_t(PRIMITIVE[3]))[0]


def u_part(points):
    """The choices in one part of the points: U, or the diagonal."""
    sigma, signing = primitive_part(points)[:2] if points > 1 else ({}, None)
    return sigma, signing, [(1,) * points]


def by_cells(parts, group, with_zero=False):
    """Steps 4 and 5: the tiling of all cells, and the columns of the diagonals that remain.

    The group may permute the first three parts in a cycle, and fixes the others.
    """
    ranks = [len(columns[0]) for _, _, columns in parts]
    places = np.split(one(sum(ranks)), np.cumsum(ranks)[:-1])
    choices = [["X"] * bool(sigma) + [None] * with_zero + columns for sigma, _, columns in parts]
    whole, diagonals = {}, []
    for cell in itertools.product(*choices):
        factors = [i for i, choice in enumerate(cell) if choice == "X"]
        in_x = [row for i in factors for row in places[i]]
        in_t = [c @ place for c, place in zip(cell, places, strict=True) if c not in ("X", None)]
        if in_t and not in_x:
            diagonals.append(reduced(sum(in_t)))
        tilings = [parts[i][0] for i in factors]
        pieces = [(product([*tilings, small_u(len(in_t))]), in_x + in_t)] if in_t else []
        if in_x and in_t:
            voters = range(3 if factors[:3] == [0, 1, 2] else 1)
            signing = signed_product([parts[i][1] for i in factors], voters)
            pieces.append((tiling_with_t(signing), [*in_x, sum(in_t)]))
        elif in_x:
            pieces.append((product(tilings), in_x))
        for sigma, basis in pieces:
            xs, ys = (placed(vectors, basis) for vectors in (sigma, sigma.values()))
            if xs and xs[0] not in whole:
                whole |= transported(dict(zip(xs, ys, strict=True)), group)
    return whole, diagonals


def placed(vectors, basis):
    return [reduced(np.dot(x, basis)) for x in vectors]


def test_u_is_tiled_under_a_trivial_and_an_intransitive_group():
    assert_tiled(small_u(2), off_diagonal(2), [])
    assert_tiled(small_u(4), off_diagonal(4), fixing_t(PRIMITIVE[3]))


@pytest.mark.slow
def test_u_is_tiled_and_signed_under_an_imprimitive_group():
    group, vectors = wreath(PRIMITIVE[3]), off_diagonal(9)
    assert_tiled(by_cells([u_part(3)] * 3, group)[0], vectors, group)
    # The last cell of U x T is U(J) x T, and J has three points.
    sigma, _ = by_cells([u_part(3)] * 3 + [u_part(1)], fixing_t(group))
    last = tiling_with_t(primitive_part(3)[1])
    basis = np.repeat(one(4), [3, 3, 3, 1], axis=1)
    sigma = {x: y for x, y in sigma.items() if x[:9] in vectors}
    sigma |= zip(placed(last, basis), placed(last.values(), basis), strict=True)
    assert_tiled(sigma, with_t(vectors), fixing_t(group))


def side_by_side(*groups):
    ranks = [len(group[0]) for group in groups]
    return [
        direct_sum(one(sum(ranks[:i])), g, one(sum(ranks[i + 1 :])))
        for i, group in enumerate(groups)
        for g in group
    ]


@pytest.mark.parametrize(
    ("permuted", "others"),
    [(1, [3]), (None, [3, 3]), (None, [5, 1]), pytest.param(3, [], marks=pytest.mark.slow)],
)
def test_products_of_wreath_products_admit_a_code(permuted, others):
    degrees, groups = others, [Ring(degree).group for degree in others]
    if permuted:
        degrees, groups = [permuted] * 3 + others, [wreath(Ring(permuted).group), *groups]
    group = side_by_side(*groups)
    sigma, columns = by_cells(list(map(ring_part, degrees)), group, with_zero=True)
    assert_code(sigma, columns, sum(degrees), group)


@pytest.mark.parametrize(("degree", "other"), [(2, 1), (4, 1), (2, 3)])
def test_a_summand_with_a_cube_root_of_unity_can_be_added(degree, other):
    """Step 6, where the group on M is that of xi. The Teichmüller elements are the lifts c."""
    ring = Ring(degree)
    omega = ring.powers[len(ring.powers) // 3]
    group = side_by_side([ring.xi], Ring(other).group)
    turn = dict(zip(module(degree), images(omega, module(degree)), strict=True))
    spans = {x for c in ring.columns for x in placed(module(2), [c, turn[c]])}
    rest = {x: y for x, y in turn.items() if x not in spans}
    signing = rest, invariant_signs(rest, [ring.xi], [negative])
    if rest:
        assert_signed(signing, set(rest), [ring.xi])

    old_sigma, _, old_columns = ring_part(other)
    units = one(degree + other)
    d = old_columns[0] @ units[degree:]
    c, omega_c = units[0], turn[ring.columns[0]] @ units[:degree]
    pieces = [
        (product([turn, old_sigma]), units),
        (rest, units[:degree]),
        (tiling_with_t(signing), [*units[:degree], d]),
        (sixtuple((1, 2), (2, 3)), [c, omega_c]),
        (sixtuple((0, 1, 2), (1, 1, 1)) | sixtuple((0, 2, 1), (2, 3, 1)), [c, omega_c, d]),
    ]
    sigma = {}
    for piece, basis in pieces:
        sigma |= zip(placed(piece, basis), placed(piece.values(), basis), strict=True)
    columns = transported({x: x for x in map(reduced, (c, d, c + d))}, group)
    assert_code(transported(sigma, group), columns, degree + other, group)
