"""Even delta and the recursion. Product codes are tested in tests/doobcodes/codes."""

import json

import numpy as np
import pytest
from helpers import ROOT, block_set

import doobcodes
from algebraic import even
from certify.certificate import document
from doobcodes import Code, construct


def published_splits(most_bits):
    """The paper's conditions for an additive code, with each split's delta and gamma."""
    for delta in range(2, most_bits // 2 + 1):
        for gamma in range(0, most_bits - 2 * delta + 1, 2):
            for n2 in range(2**delta):
                n1, rest = divmod(2 ** (gamma + delta) - 1 - n2, 3)
                if rest == 0 and n2 != 1:
                    m = ((2 ** (gamma + 2 * delta) - 1) // 3 - n1 - n2) // 2
                    yield m, n1, n2, delta, gamma


def certified_split(partition):
    claims = doobcodes.certify(partition)["claims"]
    return tuple(claims[name] for name in ("m", "n_prime", "n_double_prime", "delta", "gamma"))


def test_the_recursion_gives_every_admissible_split():
    splits = list(published_splits(14))
    assert len([split for split in splits if 2 * split[3] + split[4] <= 12]) == 78
    for split in splits:
        name = "D({},{}+{})".format(*split)
        assert certified_split(construct(name, method="recursive")) == split


@pytest.mark.parametrize("name", ["D(1,0+3)", "D(8,1+4)", "D(7,4+3)", "D(36,9+4)", "D(0,5+0)"])
def test_recursive_blocks_partition_their_module_by_the_definition(name):
    code = Code(construct(name, method="recursive"))
    blocks = block_set(code)
    assert sorted(map(len, blocks)) == [3] * code.n + [6] * code.m
    members = set().union(*blocks)
    assert len(members) == 6 * code.m + 3 * code.n
    sums = {tuple((np.array(x) + y) % 4) for x in members for y in code.check_matrix().T}
    assert sums == members | {(0,) * len(code.check_matrix())}


@pytest.mark.parametrize("gamma", [2, 4, 6, 12])
def test_hamming_graphs_get_their_additive_code(gamma):
    n = (2**gamma - 1) // 3
    assert certified_split(construct(f"D(0,{n}+0)")) == (0, n, 0, 0, gamma)


@pytest.mark.parametrize("delta", range(2, 20, 2))
def test_even_delta_is_kept_by_xi_and_frobenius(delta):
    partition, n = construct(delta), 2**delta - 1
    claims = doobcodes.certify(partition)["claims"]
    assert (claims["m"], claims["n_prime"], claims["n"]) == (n * (n - 1) // 6, 0, n)
    symmetries = {s["generator"]: s["pure_permutation"] for s in claims["symmetries"]}
    assert symmetries == {"xi": False, "frobenius": False}
    assert len(partition.sixtuples) == even.base_sixtuple_count(delta)


def test_even_delta_takes_any_polynomial():
    partition = construct(4, poly="x^4+3x^3+2x^2+1")
    assert partition.polynomial == (1, 0, 2, 3, 1)
    assert doobcodes.certify(partition).status == "valid"


@pytest.mark.parametrize("delta", [2, 4, 14])
def test_the_linear_code_comes_in_orbit_form(delta):
    m, n = (4**delta - 2**delta) // 6, (2**delta - 1) // 3
    partition = construct(f"D({m},{n}+0)")
    assert certified_split(partition) == (m, n, 0, delta, 0)
    assert len(partition.sixtuples) == even.base_sixtuple_count(delta, linear=True)


def test_the_existence_table_has_a_second_witness_for_every_row():
    """Each is what `construct` gives today, and answers as the search did."""
    cases = json.loads((ROOT / "results/existence/cases.json").read_text())["cases"]
    assert len(cases) == 40
    for case in cases:
        name, graph = f"{case['name']}.certificate.json", "D({},{}+{})".format(*case["params"])
        searched = json.loads((ROOT / "results/existence" / name).read_text())["claims"]
        if searched.get("perfect"):
            certificate = doobcodes.certify(construct(graph, method="recursive")).certificate
        else:
            with pytest.raises(doobcodes.NoCodeError) as caught:
                construct(graph)
            certificate = caught.value.certificate
        stored = json.loads((ROOT / "results/existence-constructed" / name).read_text())
        assert stored == document(certificate)
