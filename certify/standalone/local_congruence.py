"""The items cannot be covered, by counting modulo p.

Each item has a weight mod p, and so has a triple {c, 2c, -c}. The others have none. The options of
a cover together weigh as much as the whole: all items and all triples. So there is no cover if
each option weighs 0 and the whole does not.
"""

from __future__ import annotations

from collections.abc import Callable

from certify.standalone.core import Certificate, provides, require
from certify.standalone.local_options import Listing, LocalModel
from certify.standalone.reading import fields, integer, list_of


@provides("impossible-local/congruence")
def read_congruence(certificate: Certificate, listing: Listing) -> Callable[[LocalModel], None]:
    names = "modulus", "weights", "triple_weight"
    p, weights, triple_weight = fields(certificate.evidence["congruence"], "congruence", *names)
    integer(p, "the modulus", 2, 2**31)
    for weight in [*list_of(weights, "weights", len(listing.items)), triple_weight]:
        integer(weight, "a weight", 0, p - 1)

    def check_congruence(model: LocalModel) -> None:
        require(triple_weight == 0 or model.low == model.high, "the number of triples is not known")
        for numbers, triples in model.options:
            of_items = sum(weights[number] for number in numbers if number < len(listing.items))
            require((of_items + triple_weight * triples) % p == 0, "an option does not weigh 0")
        require((sum(weights) + triple_weight * model.low) % p != 0, "the whole weighs 0")

    return check_congruence
