"""The items cannot be covered, by the pigeonhole principle.

Each item has a weight, and so has a triple {c, 2c, -c}. Each of the others has a weight that is
not positive. The options of a cover together weigh as much as all items, its triples, and some of
the others. That is at least the weight of the whole, in which all others count. So there is no
cover if no option is positive and the whole is.
"""

from __future__ import annotations

from collections.abc import Callable

from certify.standalone.core import Certificate, provides, require
from certify.standalone.local_options import Listing, LocalModel
from certify.standalone.reading import fields, integer, list_of


@provides("impossible-local/inequality")
def read_inequality(certificate: Certificate, listing: Listing) -> Callable[[LocalModel], None]:
    names = "weights", "triple_weight"
    weights, triple_weight = fields(certificate.evidence["inequality"], "inequality", *names)
    listed = len(listing.items) + len(listing.others)
    for weight in [*list_of(weights, "weights", listed), triple_weight]:
        integer(weight, "a weight", -(2**31), 2**31)

    def check_inequality(model: LocalModel) -> None:
        for weight in weights[len(listing.items) :]:
            require(weight <= 0, "one of the others has a positive weight")
        for numbers, triples in model.options:
            of_listed = sum(weights[number] for number in numbers)
            require(of_listed + triple_weight * triples <= 0, "an option has a positive weight")
        of_triples = min(triple_weight * model.low, triple_weight * model.high)
        require(sum(weights) + of_triples > 0, "the whole has no positive weight")

    return check_inequality
