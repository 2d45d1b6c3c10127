"""No partition exists, because the blocks cannot come in the right multiples.

The certificate names an element g of the group, with g^r = 1 for a power r of an odd prime p. Let B
be the submodule that h = g^(r/p) fixes; for r = 1, let B be everything.

If h fixes a member of a block, it maps the block to itself and permutes at most two mates. Its
order is odd, so it fixes the whole block. Hence B is a union of blocks. Outside B every element has
r images under g, and so has every block, unless h permutes its members. That needs p = 3, and then
there are r/3 images. It cannot happen to a triple {c, 2c, -c}, nor under pure permutations. And it
cannot happen to a sixtuple if B holds all doubles, since the members of a sixtuple have three
different doubles. This program sees that no number of triples outside B fits these counts.
"""

from __future__ import annotations

from functools import partial
from math import isqrt
from typing import Any

from certify.standalone.core import Certificate, provides, require, require_form
from certify.standalone.module import Module, solve_within, whole_module
from certify.standalone.question import (
    Question,
    evaluate_products,
    read_question,
    read_subgroup_element,
)
from certify.standalone.reading import fields, integer, list_of
from certify.standalone.symmetry import Images, displacement, map_power


def odd_prime_of(r: int) -> int:
    """Claim: r is a power of an odd prime. Returns that prime, or 1 for r = 1."""
    small_divisors = [d for d in range(2, isqrt(r) + 1) if r % d == 0]
    p = min(small_divisors, default=r)
    require(p != 2 and r in [p**k for k in range(32)], "the order is no power of an odd prime")
    return p


def fixed_submodule(module: Module, h: Images) -> Module:
    """Return the (a, b) of the submodule that h fixes.

    Z4^a x Z2^b has 2^(2a + b) elements, of which 2^(a + b) have 2y = 0.
    """
    (fixed,) = solve_within(module, whole_module(module), partial(displacement, module, h), 0)
    (small,) = solve_within(module, fixed, lambda y: module.add(y, y), 0)
    a = len(fixed.steps) - len(small.steps)
    return Module(a, len(small.steps) - a)


def check_counts(question: Question, r: int, fixed: Module) -> None:
    module, n2 = question.module, question.params[2]
    of_order2 = 2 ** len(module.basis) - 2 ** len(fixed.basis)  # Outside B, as is the next.
    of_order4 = module.size - fixed.size - of_order2
    may_rotate = r % 3 == 0 and not question.permutation
    order2_orbit = r // 3 if may_rotate else r
    sixtuple_orbit = r // 3 if may_rotate and fixed.delta < module.delta else r

    # Each triple {c, 2c, -c} needs a double of its own, inside B and outside.
    fewest = max(0, n2 - (2**fixed.delta - 1))
    most = min(n2, 2**module.delta - 2**fixed.delta)
    multiples = range(fewest + -fewest % r, most + 1, r)

    # The first two tests repeat after three multiples of r, and only the last can fail the third.
    for triples in multiples[:3]:
        fills_sixtuples = (of_order4 - 2 * triples) % (6 * sixtuple_orbit) == 0
        fills_order2_triples = (of_order2 - triples) % (3 * order2_orbit) == 0
        # If B has several elements of order 2, their sum is 0, as is that of an order-2 triple.
        # So those triples cannot leave over a single 2c.
        lone_triple = n2 - triples == 1 and len(fixed.basis) > 1
        fits = fills_sixtuples and fills_order2_triples and not lone_triple
        require(not fits, f"the counts allow {triples} triples outside the fixed submodule")


@provides("impossible-count")
def check_impossible_count(certificate: Certificate) -> dict[str, Any]:
    names = "question", "subgroup", "order", "fixed"
    asked, subgroup, r, stated = fields(certificate.evidence, "evidence", *names)
    question = read_question(asked)
    module = question.module
    require_form(len(list_of(subgroup, "subgroup")) <= 1, "the subgroup has several generators")
    products = [read_subgroup_element(entry, question) for entry in subgroup]
    integer(r, "the order", 1, 2**31)
    for rank in list_of(stated, "fixed", 2):
        integer(rank, "each entry of fixed", 0, len(module.basis))

    identity = tuple(module.basis)
    (g,) = evaluate_products(question, products) or [identity]
    p = odd_prime_of(r)
    require(map_power(module, g, r) == identity, "the element does not have the stated order")
    fixed = fixed_submodule(module, map_power(module, g, r // p))
    require(stated == [fixed.delta, fixed.gamma], "the fixed submodule is not the stated one")

    check_counts(question, r, fixed)
    return {**asked, "partition_exists": False}
