"""Our groups and classes are those under all automorphisms of the Doob graph, by bliss.

bliss sees the graph of each coordinate and the codewords of weight 3, and nothing of addition. A
graph automorphism that fixes 0 and maps one code to another is an isomorphism of those pictures.
"""

import itertools
import json
import random

import numpy as np
import pytest
from helpers import ROOT

import doobcodes

igraph = pytest.importorskip("igraph")

CLASSES = ROOT / "results" / "classes"
SHRIKHANDE_STEPS = [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)]
K4_SYMBOL, CODEWORD = 0, 3  # Colours. That of a Shrikhande symbol is its weight.


def symbols(code):
    """The coordinate, digits, weight and syndrome of each nonzero symbol."""
    columns, start = code.check_matrix().T.astype(int), 0
    shapes = [(4, 4)] * code.m + [(2, 2)] * code.n_prime + [(4,)] * code.n_double_prime
    for place, shape in enumerate(shapes):
        for digits in list(np.ndindex(shape))[1:]:
            weight = 2 if place < code.m and digits not in SHRIKHANDE_STEPS else 1
            syndrome = digits @ columns[start : start + len(shape)] % 4
            yield place, digits, weight, tuple(syndrome.tolist())
        start += len(shape)


def picture(code):
    places, digits, weights, syndromes = zip(*symbols(code), strict=True)
    colours = [w if p < code.m else K4_SYMBOL for p, w in zip(places, weights, strict=True)]
    error_with = {syndromes[i]: i for i, weight in enumerate(weights) if weight == 1}

    def nearest_error(*chosen):
        return error_with.get(
            tuple(-sum(x) % 4 for x in zip(*(syndromes[i] for i in chosen), strict=True))
        )

    edges = []
    codewords = {
        frozenset((i, nearest_error(i))) for i, weight in enumerate(weights) if weight == 2
    }
    for i, j in itertools.combinations(range(len(places)), 2):
        if places[i] == places[j]:
            step = tuple((a - b) % 4 for a, b in zip(digits[i], digits[j], strict=True))
            if places[i] >= code.m or step in SHRIKHANDE_STEPS:
                edges.append((i, j))
        elif weights[i] == weights[j] == 1:
            k = nearest_error(i, j)
            if places[k] not in (places[i], places[j]):  # Else it has a symbol of weight 2.
                codewords.add(frozenset((i, j, k)))
    for codeword in codewords:
        edges += [(i, len(colours)) for i in codeword]
        colours.append(CODEWORD)
    return igraph.Graph(len(colours), edges, vertex_attrs={"colour": colours})


def canonical(graph):
    graph = graph.permute_vertices(graph.canonical_permutation(color="colour"))
    return tuple(graph.vs["colour"]), frozenset(map(frozenset, graph.get_edgelist()))


@pytest.mark.slow
@pytest.mark.parametrize("graph", ["d-1-*", "d-2-*", "d-7-*", "d-8-*"])
def test_bliss_finds_the_same_groups_and_classes(graph):
    """The sample has a code of each order of group, and twelve more, from each split."""
    chosen = {}
    for path in sorted(CLASSES.glob(f"{graph}.json")):
        classes = json.loads(path.read_text())["classes"]
        of_order = {entry["automorphism_order"]: entry for entry in classes}
        for entry in [*of_order.values(), *random.Random(0).choices(classes, k=12)]:
            chosen[path.name, entry["number"]] = entry
    forms = set()
    for entry in chosen.values():
        drawn = picture(doobcodes.Code(entry["partition"]))
        assert drawn.count_automorphisms(color="colour") == entry["automorphism_order"]
        forms.add(canonical(drawn))
        shuffled = random.Random(0).sample(range(drawn.vcount()), drawn.vcount())
        assert canonical(drawn.permute_vertices(shuffled)) in forms
    assert len(forms) == len(chosen) > 0
