"""The paper's steps, one function each. A sixtuple is returned as its pair (A, B)."""

from doobcore.arithmetic.field import BinaryField
from doobcore.arithmetic.ring import GaloisRing

Pair = tuple[int, int]


def unit(ring: GaloisRing, x: int, y: int) -> int:
    """Return the unit t(1 + 2y), where t is the Teichmueller element with residue x."""
    return ring.add(ring.teichmuller(x), ring.double(ring.lift(ring.field.multiply(x, y))))


def solve_quadratic(field: BinaryField, a: int) -> int | None:
    """Lemma 3: return a root of T^2 + T = a, which exists just when Tr(a) = 0."""
    return None if field.trace(a) else field.half_trace(a)


def sixtuple_on(ring: GaloisRing, alpha: int, beta: int, gamma: int) -> Pair | None:
    """Return A and B such that A, B and A + B lie in the xi-orbits of 1 + 2 alpha, beta and gamma.

    With A = 1 + 2 alpha and B = x(1 + 2 beta), Yamada's formula turns this into T^2 + T = (alpha +
    gamma)(beta + gamma) for T = (beta + gamma) sqrt(x). We multiply A and B by (beta + gamma)^2,
    which stays in the xi-orbit of the sixtuple and saves the division.
    """
    field = ring.field
    root = solve_quadratic(field, field.multiply(alpha ^ gamma, beta ^ gamma))
    if root is None:
        return None
    scale = field.multiply(beta ^ gamma, beta ^ gamma)
    return unit(ring, scale, alpha), unit(ring, field.multiply(root, root), beta)


def theorem_1(ring: GaloisRing, alpha: int, beta: int, gamma: int) -> Pair:
    """Theorem 1: return a sixtuple that meets three given, different pairs of cosets.

    The four tries are case 1 and the three subcases of case 2. Their traces add up to Tr(1) = 1, so
    they cannot all be 1.
    """
    pair = (
        sixtuple_on(ring, alpha, beta, gamma)
        or sixtuple_on(ring, alpha, beta, gamma ^ 1)
        or sixtuple_on(ring, alpha, beta ^ 1, gamma)
        or sixtuple_on(ring, alpha, beta ^ 1, gamma ^ 1)
    )
    assert pair is not None
    return pair


def theorem_2(ring: GaloisRing, y: int, size: int) -> Pair:
    """Theorem 2: return a sixtuple on y, y^(2^d) and y^(2^2d), for a coset of size 3d.

    By Lemma 2, either -A - B or A + B can be put in the orbit of the third.
    """
    alpha, beta, gamma = ring.field.conjugates(y)[: size : size // 3]
    pair = sixtuple_on(ring, alpha, beta, gamma ^ 1) or sixtuple_on(ring, alpha, beta, gamma)
    assert pair is not None
    return pair


def is_good(field: BinaryField, y: int, size: int) -> bool:
    """Return whether Theorem 2 takes its case -A - B, the one that frobenius^d maps to itself."""
    return field.trace(field.multiply(y, field.conjugates(y)[size // 3]) ^ y) == 1
