import numpy as np
import pytest
from helpers import DATA, run, sample, tool
from hypothesis import given
from hypothesis import strategies as st

from certify.arithmetic.field import Field
from certify.arithmetic.space import Space, check_polynomial, symmetry_matrix
from doobcore.arithmetic.polynomial import default_polynomial, require_basic_primitive
from doobcore.arithmetic.powers import PowerTable, residues
from doobcore.arithmetic.ring import GaloisRing
from doobcore.runtime.errors import InputError, InvalidError

VECTORS = sample("ring_vectors.json")


def pack(digits):
    return sum(digit << 2 * i for i, digit in enumerate(digits))


@pytest.mark.parametrize("delta", range(2, 32))
def test_both_arithmetics_agree_with_pari(delta):
    case = VECTORS[delta - 2]
    polynomial = default_polynomial(delta)
    assert list(polynomial) == case["polynomial"]
    check_polynomial(polynomial)
    ring, space, field = GaloisRing(polynomial), Space(delta), Field(polynomial)
    for row in case["rows"]:
        a, b, total, product, frobenius, teichmuller = map(pack, row)
        assert ring.add(a, b) == total == space.plus(np.array(a), np.array(b))
        assert ring.multiply(a, b) == product
        assert ring.frobenius(a) == frobenius
        assert (symmetry_matrix("frobenius", polynomial) @ row[0] % 4).tolist() == row[4]
        assert ring.teichmuller(ring.residue(a)) == teichmuller
        if ring.residue(a) and ring.residue(b):
            t, alpha = field.split(np.array([a, b, product, teichmuller]))
            assert field.multiply(t[:1], t[1:2]) == t[2]
            assert (alpha[0] ^ alpha[1], alpha[3]) == (alpha[2], 0)
            assert field.join(t, alpha).tolist() == [a, b, product, teichmuller]


def test_the_vectors_are_what_pari_prints():
    printed = run([tool("gp"), "-q", DATA / "ring_vectors.gp"], input="").stdout
    assert printed == (DATA / "ring_vectors.json").read_text()


def test_the_two_tests_for_basic_primitive_accept_the_same_quartics():
    by_checker, by_core = set(), set()
    for lower in np.ndindex(4, 4, 4, 4):
        for found, test in (
            (by_checker, check_polynomial),
            (by_core, lambda h: require_basic_primitive(4, h)),
        ):
            try:
                test((*lower, 1))
            except (InputError, InvalidError):
                continue
            found.add(lower)
    assert by_checker == by_core == {(1, 3, 2, 0), (1, 0, 2, 3)}  # As in the Magma handbook.


@pytest.mark.parametrize("delta", [2, 5, 6])
def test_power_table_locates_every_element(delta):
    ring = GaloisRing(default_polynomial(delta))
    table, elements = PowerTable(ring), np.arange(1, ring.size)
    orbit, shift = table.locate(elements)
    assert np.array_equal(table.element(orbit, shift), elements)
    assert table.element(orbit, shift + 1).tolist() == [
        ring.multiply(x, 4) for x in elements.tolist()
    ]


@given(st.integers(0, 2**31 - 1))
def test_residues(bits):
    lifted = np.array([int(f"{bits:b}", 4)])
    assert residues(3 * lifted).tolist() == [bits]
