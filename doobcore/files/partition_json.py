"""Partitions as JSON. The format is in docs/formats.md."""

import re
from typing import Any

import numpy as np

from doobcore.files.text import require_header
from doobcore.partition import (
    BLOCK_FIELDS,
    Ints,
    Partition,
    check_module,
    parse_symmetry,
    symmetry_json,
)
from doobcore.runtime.errors import InputError, brief, require_fields, require_list

FORMAT = "doob-partition"
MAX_JSON_BLOCKS = 3_500_000
"""Enough for every additive code on 2^24 elements, and small enough to be read back."""


def _shifts(delta: int, gamma: int) -> list[int]:
    """The lowest bit of each coefficient in a packed element."""
    return [2 * i for i in range(delta)] + [2 * delta + j for j in range(gamma)]


def _element_texts(elements: Ints, delta: int, gamma: int) -> Any:
    """The digit strings of packed elements, in lists of the same shape."""
    letters = np.empty((*elements.shape, delta + gamma), np.uint8)
    for i, shift in enumerate(_shifts(delta, gamma)):
        mask = 3 if i < delta else 1
        letters[..., i] = ((elements >> shift) & mask) + ord("0")
    return letters.view(f"S{delta + gamma}")[..., 0].astype(str).tolist()


def parse_elements(value: Any, name: str, delta: int, gamma: int) -> Ints:
    """Pack the digit strings of one of the block fields."""
    texts = require_list(value, f'"{name}"')
    width = 1 if name == "triples" else 2
    if width == 2:
        for row, pair in enumerate(texts):
            if type(pair) is not list or len(pair) != 2:
                require_list(pair, f"{name}[{row}]", 2)
        texts = [text for pair in texts for text in pair]
    pattern = re.compile(f"[0-3]{{{delta}}}[01]{{{gamma}}}")
    for index, text in enumerate(texts):
        if not isinstance(text, str) or not pattern.fullmatch(text):
            raise InputError(
                f"{name}[{index // width}] holds {brief(text)}; an element is a string of "
                f"{delta} digits from 0 to 3" + (f", then {gamma} from 0 to 1" if gamma else "")
            )
    digits = np.frombuffer("".join(texts).encode(), np.uint8) - ord("0")
    digits = digits.reshape(-1, delta + gamma)
    packed = np.zeros(len(texts), np.int64)
    for i, shift in enumerate(_shifts(delta, gamma)):
        packed |= digits[:, i].astype(np.int64) << shift
    return packed if width == 1 else packed.reshape(-1, 2)


def from_json(document: Any) -> Partition:
    """Build a partition from parsed JSON. A block field may be a packed array already."""
    require_header(document, FORMAT)
    require_fields(document, "the partition", "delta", "symmetry", "sixtuples", "triples")
    delta, gamma = check_module(document["delta"], document.get("gamma", 0), least=0)
    blocks = {}
    for name in BLOCK_FIELDS:
        value = document.get(name, [])
        packed = isinstance(value, np.ndarray)
        blocks[name] = value if packed else parse_elements(value, name, delta, gamma)
    return Partition(
        delta,
        document.get("polynomial"),
        parse_symmetry(document["symmetry"], "symmetry", delta, gamma),
        gamma=gamma,
        **blocks,
    )


def header_fields(partition: Partition) -> dict[str, Any]:
    """All fields but the blocks."""
    fields: dict[str, Any] = {"format": FORMAT, "version": 1, "delta": partition.delta}
    if partition.gamma:
        fields["gamma"] = partition.gamma
    if partition.polynomial is not None:
        fields["polynomial"] = list(partition.polynomial)
    return fields | {"symmetry": [symmetry_json(entry) for entry in partition.symmetry]}


def check_json_size(blocks: int) -> None:
    if blocks > MAX_JSON_BLOCKS:
        raise InputError(
            f"{blocks:,} base blocks are past the limit of {MAX_JSON_BLOCKS:,} for JSON; "
            "use a file name that ends in .npz"
        )


def to_json(partition: Partition) -> dict[str, Any]:
    def texts(blocks: Ints) -> Any:
        return _element_texts(blocks, partition.delta, partition.gamma)

    check_json_size(partition.listed)
    document = header_fields(partition) | {"triples": texts(partition.triples)}
    if len(partition.order2_triples):
        document["order2_triples"] = texts(partition.order2_triples)
    return document | {"sixtuples": texts(partition.sixtuples)}
