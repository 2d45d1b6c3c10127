"""Certificates with one fault each, so that every check of both verifiers is needed by a test.

`make mutants` shows which check lacks a row here. A row ends with a pattern for both messages
where a later check would give the same exit code.
"""

import copy
import itertools
import runpy
from pathlib import Path

import pytest
from helpers import DATA, sample, write_json
from local_oracle import SWAP_3, Oracle, certificate, digits, question_of, whole_group

import doobcodes
from certify.refutations.cover import count_triples
from doobcore.runtime import limits

ABSENT = object()
SHIFT_3 = [{"matrix": [[0, 0, 1], [1, 0, 0], [0, 1, 0]]}]
FIRST_GENERATOR = {"word": [0], "power": 1}


def changed(document, changes):
    """A key is a path from the evidence on, or from the top if it starts with a slash."""
    document = copy.deepcopy(document)
    for path, value in changes.items():
        keys = (path[1:] if path.startswith("/") else f"evidence/{path}").split("/")
        *way, last = (int(key) if key.isdigit() else key for key in keys)
        parent = document
        for key in way:
            parent = parent[key]
        if value is ABSENT:
            del parent[last]
        else:
            parent[last] = value
        if path.startswith("question/"):  # A forger would keep the claims in step.
            document["claims"] = document["evidence"]["question"] | {"partition_exists": False}
    return document


def code(kind, evidence, delta, gamma, split, **claims):
    """The claim that D(m, n' + n'') has a perfect code with these syndromes."""
    m, n1, n2 = split
    claims |= {"delta": delta, "gamma": gamma, "partition": True, "perfect": True}
    claims |= {"m": m, "n": n1 + n2, "n_prime": n1, "n_double_prime": n2}
    claims["size_log4"] = 2 * m + n1 + n2 - delta - gamma // 2
    header = {"format": "doob-certificate", "version": 1, "kind": kind}
    return header | {"claims": claims, "evidence": evidence}


def matrix(rows, delta, gamma, split, kind="check-matrix", **claims):
    evidence = {"m": split[0], "n_prime": split[1], "rows": rows}
    return code(kind, evidence, delta, gamma, split, **claims)


def partition(delta, split, pure=True, **fields):
    stored = {"format": "doob-partition", "version": 1, "delta": delta}
    stored |= {"symmetry": [], "sixtuples": [], "triples": []} | fields
    claims = {"basic_primitive": True} if "polynomial" in fields else {}
    claims["symmetries"] = [{"generator": g, "pure_permutation": pure} for g in stored["symmetry"]]
    claims["group_pure_permutation"] = pure
    return code("partition", {"partition": stored}, delta, 0, split, **claims)


def local(items, others=(), question=None, **proof):
    """Honest blocks on Z4^3. By default under the swap, where a partition exists."""
    question = question or question_of(3, group=SWAP_3, triples="any")
    listing = Oracle(question).listing(list(map(digits, items)), list(map(digits, others)))
    return certificate(question, **listing, **proof)


def congruence(weights, triple_weight=0):
    return {"modulus": 2, "weights": weights, "triple_weight": triple_weight}


def count(question, order, fixed):
    subgroup = whole_group(question)
    return certificate(question, "impossible-count", subgroup=subgroup, order=order, fixed=fixed)


def complete(question):
    return certificate(question, "impossible", items=[], options=[], drat=["0"])


def ring(delta):
    return {"polynomial": list(question_of(delta).polynomial), "symmetry": ["xi"]}


BLOCKS = {"sixtuples": [["21", "32"]], "triples": ["10", "01", "11"]}  # Those of D(1,3).
SHIFTED = question_of(3, group=SHIFT_3, params=(8, 1, 4))  # It has a partition.
PURE_SWAP = question_of(3, group=SWAP_3, params=(8, 1, 4), permutation=True)
TRUE = {
    **{
        name: sample(f"version1/{name}.certificate.json")
        for name in ("partition", "obstruction", "split", "no-cyclic")
    },
    **{
        name: sample(f"certificates/local-{name}.certificate.json")
        for name in ("no-option", "congruence", "inequality", "count")
    },
    "product": sample("certificates/product.certificate.json"),
    "matrix": matrix(["23101", "12011"], 2, 0, (1, 0, 3)),
    "blocks": partition(2, (1, 0, 3), **BLOCKS),
    "xi": partition(2, (1, 0, 3), False, **BLOCKS, **ring(2)),
    "lone triple": count(question_of(3, gamma=2, symmetry="none", params=(37, 10, 1)), 1, [3, 2]),
    "unknown triples": local(["132", "002"], question=PURE_SWAP, congruence=congruence([1, 0])),
}
TRUE["known triples"] = changed(TRUE["congruence"], {"congruence/triple_weight": 1})
TRUE["idle obstructions"] = copy.deepcopy(TRUE["split"])
TRUE["idle obstructions"]["evidence"]["obstructions"] += [
    congruence([0] * len(TRUE["split"]["evidence"]["items"]), weight) for weight in (0, 1)
]
NO_HOMOMORPHISM = [[int(i == j or (i, j) == (0, 3)) for j in range(5)] for i in range(5)]

# Each of these has the very claims that a verifier would derive if it lacked one check.
FALSE = {
    "too few columns": matrix(["10", "01"], 1, 0, (0, 0, 2)),
    "a repeated column": matrix(["11"], 1, 0, (0, 0, 2)),
    "Z4 as Z2^2": matrix(["11"], 1, 0, (0, 1, 0)),
    "too few blocks": partition(2, (0, 0, 1), triples=["10"]),
    "too few orbits": partition(2, (0, 0, 3), triples=["10"], **ring(2)),
    "no orbit": partition(11, (0, 0, 0), **ring(11)),
    "a triple as an order-2 triple": partition(1, (0, 1, 0), order2_triples=[["1", "1"]]),
    "no symmetry": partition(2, (1, 0, 3), **BLOCKS, symmetry=[{"matrix": [[1, 2], [0, 1]]}]),
    "both kinds of triple": partition(
        2, (1, 1, 3), False, **BLOCKS, **ring(2), order2_triples=[["20", "02"]]
    ),
    "not monic": partition(2, (1, 0, 3), **BLOCKS, polynomial=[1, 1, 3]),
    "no divisor of x^3 - 1": partition(2, (1, 0, 3), **BLOCKS, polynomial=[3, 1, 1]),
    "xi of order 5": changed(TRUE["inequality"], {"question/polynomial": [1] * 5}),
    "a model without a ring": changed(TRUE["obstruction"], {"question/polynomial/4": 3}),
    "other items": changed(TRUE["obstruction"], {"items/0": "3000"}),
    "no homomorphism": changed(
        TRUE["lone triple"], {"question/symmetry": [{"matrix": NO_HOMOMORPHISM}]}
    ),
    "an option that weighs 1": local(["132"], congruence=congruence([1])),
    "a whole that weighs 0": local(["132"], congruence=congruence([0])),
    "weight on an unknown number": local(["200"], question=SHIFTED, congruence=congruence([1], 1)),
    "a lone triple in Z4": count(SHIFTED, 3, [1, 0]),
    "another remainder": changed(TRUE["no-cyclic"], {"remainder": 1}),
    "D(7,7) is not cyclic": changed(
        TRUE["no-cyclic"],
        {"/claims/delta": 3, "/claims/m": 7, "/claims/n": 7}
        | {"fixed": "Shrikhande", "remainder": 0, "ball": 43, "odd_part": 43},
    ),
}

REFERENCE = {"file": "rows.txt", "sha256": "0"}
MALFORMED = [
    ("matrix", {"/format": "doob-partition"}),
    ("matrix", {"/kind": 1}),
    ("matrix", {"/claims": [], "rows": ["11"]}),
    ("matrix", {"/evidence": [], "/kind": "other"}),
    ("matrix", {"/claims/m": ABSENT}),
    ("matrix", {"/claims/delta": 3, "/claims/perfect": 1}),
    ("matrix", {"rows": "1", "m": 0}),
    ("matrix", {"rows": [23101, 12011]}),
    ("matrix", {"rows": ["231010", "12011"]}),
    ("matrix", {"rows": ["23101", "12015"]}),
    ("matrix", {"rows": REFERENCE | {"file": 1}}),
    ("matrix", {"rows": REFERENCE | {"file": "./c.json"}}),
    ("matrix", {"rows": REFERENCE}, "does not lie beside"),
    ("matrix", {"m": 3}, r"\bm .*from 0 to 2"),
    ("matrix", {"n_prime": 2}),
    ("blocks", {"partition/version": 2}),
    ("blocks", {"partition/gamma": 59}, "gamma"),
    ("blocks", {"partition/delta": 0, "partition/sixtuples": [], "partition/triples": []}),
    ("blocks", {"partition/triples": {"10": 0, "01": 0, "11": 0}}),
    ("blocks", {"partition/triples/0": 10}),
    ("blocks", {"partition/triples/0": "100"}),
    ("blocks", {"partition/sixtuples/0": ["21", "32", "13"]}, "2 entries"),
    ("blocks", {"partition/symmetry": {}}),
    ("blocks", {"partition/symmetry": ["xi"]}),
    ("blocks", {"partition/symmetry": [["matrix"]]}),
    ("blocks", {"partition/symmetry": [{"matrix": [[1, 0], [0, 1]], "order": 1}]}),
    ("blocks", {"partition/symmetry": [{"matrix": [[1, 0], [0, 1], 0]}]}),
    ("blocks", {"partition/symmetry": [{"matrix": 1}]}),
    ("blocks", {"partition/symmetry": [{"matrix": [[1, 0], 1]}]}),
    ("blocks", {"partition/symmetry": [{"matrix": [[1, 0], [0, -3]]}]}),
    ("xi", {"partition/symmetry": ["xi"] * 65}),
    ("xi", {"partition/symmetry": ["xi^+1"]}),
    ("xi", {"partition/polynomial": 7}),
    ("xi", {"partition/polynomial/0": -3}),
    ("xi", {"partition/delta": 1, "partition/polynomial": [3, 1]}, "delta"),
    ("no-cyclic", {"/claims/delta": 1001}),
    ("product", {"factors": []}),
    ("product", {"m": -1}),
    ("product", {"factors/D(0,4)/s": 0}),
    ("product", {"factors/K4": {"s": "0" * 256, "t": "0" * 256}}),
    ("no-option", {"question": []}, "must be an object"),
    ("no-option", {"question/polynomial/0": -1}),
    ("no-option", {"question/permutation": 1}),
    ("no-option", {"question/triples": "all"}),
    ("no-option", {"question/params": 7}),
    ("no-option", {"question/params/0": 7.0}),
    ("no-option", {"question/params/0": 8}),
    ("no-option", {"question/params": [8, 0, 5]}),
    ("no-option", {"no_option": ABSENT}, "lacks a proof"),
    ("no-option", {"no_option": 1}),
    ("no-option", {"others": ABSENT}),
    ("no-option", {"others": ""}),
    ("no-option", {"blocks": []}),
    ("no-option", {"subgroup": {}}),
    ("no-option", {"subgroup": [FIRST_GENERATOR] * 17}),
    ("no-option", {"subgroup/0/word": 0}),
    ("no-option", {"subgroup/0/word": []}),
    ("no-option", {"subgroup/0/word": [0] * 65}),
    ("no-option", {"subgroup/0/power": 0}),
    ("lone triple", {"question/params": [34, 7, 10]}),
    ("lone triple", {"question/params": [27, 0, 31], "question/triples": "teichmuller"}),
    ("inequality", {"question/symmetry/0/matrix/0/1": -3}),
    ("inequality", {"inequality/weights": [1, 1, -1, 0]}),
    ("inequality", {"inequality/triple_weight": 2**31 + 1}),
    ("inequality", {"items": [], "blocks": [], "inequality/weights": [-1]}),
    ("congruence", {"congruence/modulus": 3.0}),
    ("congruence", {"congruence/triple_weight": -1}),
    ("count", {"subgroup": 0}),
    ("count", {"subgroup": [FIRST_GENERATOR] * 2}),
    ("count", {"order": 0}),
    ("count", {"fixed": [0]}),
    ("count", {"fixed": [7, 0]}),
    ("obstruction", {"items": 0}),
    ("obstruction", {"obstructions": 0}),
    ("obstruction", {"obstructions": []}),
    ("obstruction", {"obstructions": TRUE["obstruction"]["evidence"]["obstructions"] * 65}),
    ("obstruction", {"obstructions/0/modulus": 3.0}),
    ("obstruction", {"obstructions/0/weights": [0]}),
    ("obstruction", {"obstructions/0/triple_weight": 3, "options": []}),
]


@pytest.mark.parametrize("name", TRUE)
def test_a_true_certificate_is_verified(name, verdict):
    assert verdict(TRUE[name])[0] == 0


@pytest.mark.parametrize("name", FALSE)
def test_a_false_certificate_is_rejected(name, verdict):
    assert verdict(FALSE[name])[0] == 1


@pytest.mark.parametrize("row", MALFORMED, ids=lambda row: "-".join([row[0], *row[1]]))
def test_a_malformed_certificate_is_unreadable(row, verdict):
    name, changes, *because = row
    assert verdict(changed(TRUE[name], changes), *because)[0] == 2


def test_a_symmetry_of_a_partition_must_be_a_homomorphism(verdict):
    forged = changed(TRUE["partition"], {"partition/symmetry/0/matrix/0/2": 1})
    assert verdict(forged, "to one of order 4|no homomorphism")[0] == 1


def test_the_check_on_orbits_misses_no_element_of_order_2():
    units = {"sixtuples": [["21", "32"], ["10", "01"]], "triples": []}
    stored = TRUE["xi"]["evidence"]["partition"] | units
    assert doobcodes.certify(stored, method="orbits")["witness"]["element"] == "20"


def test_a_second_file_must_have_its_digest(verdict):
    Path("rows.txt").write_text("23101\n12011\n")
    assert verdict(changed(TRUE["matrix"], {"rows": REFERENCE}))[0] == 1


def many_items(delta, number):
    items = ["1" + "0" * (delta - 1)] * number
    listing = {"subgroup": [FIRST_GENERATOR], "items": items, "others": [], "blocks": [[]] * number}
    return certificate(question_of(delta), **listing, no_option=0)


@pytest.mark.parametrize(
    ("make", "because"),
    [
        (lambda: partition(17, (0, 0, 0)), "stops at|module is too large"),
        (lambda: complete(question_of(11)), "at most|module is too large"),
        (lambda: complete(question_of(7, symmetry="none")), "items"),
        (lambda: many_items(12, 8195), "listed elements|list of items"),
        (lambda: many_items(13, 1), "subgroup (has over|is too large)"),
    ],
    ids=["fibres", "module", "items", "listed elements", "subgroup"],
)
def test_both_verifiers_stop_at_a_limit(make, because, verdict):
    assert verdict(make(), because)[0] == 2


def test_both_verifiers_limit_the_count_of_triples(verifier_file):
    for counter in (count_triples, runpy.run_path(str(verifier_file))["count_triples"]):
        with pytest.raises(Exception, match=r"the triples takes over|triples is too large"):
            counter([1] * 2000, 0, 1000, itertools.count(1))


def test_what_only_the_stand_alone_verifier_refuses(standalone_says, verifier_file):
    large = write_json("c.json", partition(22, (0, 0, 0), **ring(22)))
    assert standalone_says(large) == (2, "UNREADABLE: the ring is too large for this program\n")
    true = write_json("c.json", TRUE["matrix"])
    assert runpy.run_path(str(verifier_file))["main"]([true, true]) == 2
    Path("other.py").write_text(doobcodes.verifier_source(DATA / "version1/xi.certificate.json"))
    with pytest.raises(Exception, match="lacks the check check-matrix"):
        runpy.run_path("other.py")["verify"](Path(true))


def test_what_only_doob_refuses(monkeypatch):
    Path("c.json").write_text("\n")
    with pytest.raises(doobcodes.InputError, match="is empty"):
        doobcodes.verify("c.json")
    large = partition(13, (0, 0, 0))["evidence"]["partition"]
    for code, method, because in (
        (DATA / "d7-7.txt", "orbits", "needs a partition"),
        (large, "expansion", "expansion stops at"),
        (large, "sampling", "must be one of"),
    ):
        with pytest.raises(doobcodes.InputError, match=because):
            doobcodes.certify(code, method=method)
    monkeypatch.setattr(limits, "available_memory", lambda: 1000)
    with pytest.raises(doobcodes.InputError, match=r"expanding 2\^10 elements"):
        doobcodes.verify(DATA / "version1/xi.certificate.json")
