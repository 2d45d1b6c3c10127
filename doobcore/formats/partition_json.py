"""Partitions as JSON. The format is in docs/formats.md."""

import re
from typing import Any

import numpy as np

from doobcore.formats.text import require_header
from doobcore.partition import (
    BLOCK_FIELDS,
    Ints,
    Partition,
    Symmetry,
    as_symmetry,
    check_module,
    element_text,
    symmetry_json,
)
from doobcore.runtime.errors import InputError, brief, require_fields, require_list

FORMAT = "doob-partition"
MAX_JSON_BLOCKS = 3_000_000


def parse_symmetry(entries: Any, place: str, delta: int, gamma: int) -> tuple[Symmetry, ...]:
    """Entries as JSON has them: words, and `{"matrix": rows}`."""
    plain = []
    for index, entry in enumerate(require_list(entries, place)):
        if not isinstance(entry, str) and (not isinstance(entry, dict) or set(entry) != {"matrix"}):
            raise InputError(
                f'{place}[{index}] must be a word or {{"matrix": rows}}, not {brief(entry)}'
            )
        plain.append(
            entry if isinstance(entry, str) else require_list(entry["matrix"], f"{place}[{index}]")
        )
    return as_symmetry(plain, place, delta, gamma)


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
    digits = np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, delta + gamma) - 48
    packed = np.zeros(len(texts), np.int64)
    for i in range(delta + gamma):
        packed |= digits[:, i].astype(np.int64) << i + min(i, delta)
    return packed if width == 1 else packed.reshape(-1, 2)


def from_json(document: Any) -> Partition:
    """Build a partition from parsed JSON. A block field may be a packed array already."""
    require_header(document, FORMAT)
    require_fields(document, "the partition", "delta", "symmetry", "sixtuples", "triples")
    delta, gamma = check_module(document["delta"], document.get("gamma", 0))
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
    def texts(elements: list[int]) -> list[str]:
        return [element_text(x, partition.delta, partition.gamma) for x in elements]

    check_json_size(partition.listed)
    document = header_fields(partition) | {"triples": texts(partition.triples.tolist())}
    if len(partition.order2_triples):
        document["order2_triples"] = [texts(row) for row in partition.order2_triples.tolist()]
    return document | {"sixtuples": [texts(row) for row in partition.sixtuples.tolist()]}
