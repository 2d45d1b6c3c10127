"""Reading a partition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from certify.standalone.core import Certificate, provided, require_form
from certify.standalone.module import Block, Module
from certify.standalone.notation import read_element, read_module, read_polynomial, read_symmetry
from certify.standalone.reading import fields, list_of, require_header

BLOCK_KINDS = ("sixtuples", "order2_triples", "triples")


class Partition(NamedTuple):
    module: Module
    polynomial: Any  # Its coefficients, or None.
    symmetry: list[Any]
    elements: dict[str, Sequence[int]]  # a, b, a, b, ... for pairs, and c, c, ... for triples.


def listed_blocks(partition: Partition) -> Iterator[tuple[str, Block]]:
    for kind, elements in partition.elements.items():
        pairs = zip(elements, elements) if kind == "triples" else zip(elements[::2], elements[1::2])
        for a, b in pairs:
            yield kind, partition.module.block(a, b)


def read_elements(value: Any, kind: str, module: Module) -> Sequence[int]:
    if type(value) is tuple:  # From an .npz file, where the elements are integers already.
        require_form(all(0 <= x < module.size for x in value), f"{kind} holds a non-element")
        return value
    texts = list_of(value, kind)
    if kind != "triples":
        texts = [text for pair in texts for text in list_of(pair, f"a row of {kind}", 2)]
    return [read_element(text, kind, module) for text in texts]


def read_partition(certificate: Certificate) -> Partition:
    (stored,) = fields(certificate.evidence, "the evidence", "partition")
    if type(stored) is dict and "file" in stored:
        stored = provided("partition/file")(stored, certificate.folder)
    require_header(stored, "doob-partition")
    names = "format", "version", "delta", "symmetry", "sixtuples", "triples"
    fields(stored, "the partition", *names, optional=("gamma", "polynomial", "order2_triples"))

    module = read_module(stored["delta"], stored.get("gamma", 0))
    h = read_polynomial(stored["polynomial"], module) if "polynomial" in stored else None
    symmetry = read_symmetry(stored["symmetry"], module)
    has_words = any(type(entry) is str for entry in symmetry)
    require_form(h is not None or not has_words, "symmetry words need a polynomial")
    elements = {kind: read_elements(stored.get(kind, []), kind, module) for kind in BLOCK_KINDS}
    return Partition(module, h, symmetry, elements)
