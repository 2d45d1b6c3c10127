"""The items cannot be covered, because one of them lies in no admissible block."""

from __future__ import annotations

from collections.abc import Callable

from certify.standalone.core import Certificate, provides, require
from certify.standalone.local_options import Listing, LocalModel
from certify.standalone.reading import integer


@provides("impossible-local/no_option")
def read_no_option(certificate: Certificate, listing: Listing) -> Callable[[LocalModel], None]:
    item = integer(certificate.evidence["no_option"], "no_option", 0, len(listing.items) - 1)

    def check_no_option(model: LocalModel) -> None:
        covered = any(item in option.numbers for option in model.options)
        require(not covered, f"item {item} lies in an admissible block")

    return check_no_option
