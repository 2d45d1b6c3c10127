"""What a `Partition` shows of itself: its counts, blocks and display. Also a certificate's repr."""

import contextlib
from typing import Any

import numpy as np

from certify.certificate import Certificate
from certify.codes.claims import check
from doobcodes.codes.layout import layout_of, members
from doobcodes.codes.notation import HEADER, base_block_rows, table_lines
from doobcodes.kinds.table import headline
from doobcodes.render.html import fill
from doobcodes.render.text import group_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import Graph
from doobcore.partition import Partition, module_name, symmetry_json
from doobcore.runtime.errors import DoobError
from doobcore.runtime.limits import require_memory

_BYTES_PER_ELEMENT = 200
"""A Python string, its place in a tuple, and the arrays that it comes from."""
_QUICK_BLOCKS, _QUICK_BITS = 60_000, 18
"""A repr checks the partition only where that takes a moment: up to this many base blocks under
xi, and otherwise on a module of up to 2 to this many elements."""
_DISPLAYED_BLOCKS = 6


def counts(partition: Partition) -> tuple[int, int]:
    facts = check(partition)
    return facts.m, facts.n_prime + facts.n_double_prime


def blocks(partition: Partition) -> list[tuple[str, ...]]:
    size = 4**partition.delta * 2**partition.gamma
    require_memory(_BYTES_PER_ELEMENT * size, f"a list of {size - 1:,} elements")
    layout = layout_of(partition)
    module = layout.module
    characters = module.digits(members(module, layout.all_pairs())) + ord("0")
    texts = np.ascontiguousarray(characters).view(f"S{module.rank}")[..., 0].astype(str)
    return [tuple(dict.fromkeys(block)) for block in texts.tolist()]  # A triple has each twice.


def _title(partition: Partition) -> str:
    title = f"Partition of {module_name(partition.delta, partition.gamma)}"
    small = 2 * partition.delta + partition.gamma <= _QUICK_BITS
    if not small and not ("xi" in partition.symmetry and partition.listed <= _QUICK_BLOCKS):
        return title
    try:
        return f"{title} for {Graph(partition.m, partition.n)}"
    except DoobError:
        return f"{title}, which does not pass `certify`"


def _facts(partition: Partition) -> dict[str, str]:
    facts = {"symmetry": group_name([symmetry_json(entry) for entry in partition.symmetry])}
    if partition.polynomial:
        facts["polynomial"] = format_polynomial(partition.polynomial)
    return facts | {"base blocks": f"{partition.listed:,}"}


def text(partition: Partition) -> str:
    facts = "; ".join(f"{name}: {value}" for name, value in _facts(partition).items())
    return f"<{_title(partition)}; {facts}>"


def html(partition: Partition) -> str:
    shown: dict[str, Any] = {"title": _title(partition), "facts": _facts(partition)}
    with contextlib.suppress(DoobError):  # The polynomial may define no ring, and so no xi.
        shown["rows"] = table_lines(base_block_rows(partition, _DISPLAYED_BLOCKS))
    return fill("notebook.html", header=HEADER, **shown)


def certificate_text(certificate: Certificate) -> str:
    return f"<Certificate ({certificate.kind}): {headline(certificate)}>"
