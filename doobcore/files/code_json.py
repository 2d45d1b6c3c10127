"""Codes as JSON (docs/formats.md): partitions and product codes, and lists
with one partition for each equivalence class."""

import json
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
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError, brief, require_fields, require_integer, require_list
from doobcore.runtime.files import located

PARTITION_FORMAT = "doob-partition"
PRODUCT_FORMAT = "doob-product-code"
CLASSES_FORMAT = "doob-classes"
PARTITION_FIELDS = ("format", "version", "delta", "gamma", "polynomial", "symmetry", *BLOCK_FIELDS)
MAX_JSON_BLOCKS = 3_500_000
"""Every additive code on 2^24 elements has fewer blocks, and such a file can be read back."""


def _shifts(delta: int, gamma: int) -> list[int]:
    """Return the lowest bit of each coefficient in a packed element."""
    return [2 * i for i in range(delta)] + [2 * delta + j for j in range(gamma)]


def element_texts(elements: Ints, delta: int, gamma: int) -> Any:
    """Return the digit strings of packed elements, in lists of the same shape."""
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
    require_header(document, PARTITION_FORMAT)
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
    """Return all fields of a partition but its blocks."""
    fields: dict[str, Any] = {"format": PARTITION_FORMAT, "version": 1, "delta": partition.delta}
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
    check_json_size(partition.listed)
    document = header_fields(partition)
    for name in reversed(BLOCK_FIELDS):
        if len(blocks := getattr(partition, name)) or name != "order2_triples":
            document[name] = element_texts(blocks, partition.delta, partition.gamma)
    return document


def _exactly(document: Any, place: str, *names: str) -> dict[str, Any]:
    """Require these fields and no others, since an unknown one might change the code."""
    found = require_fields(document, place, *names)
    for name in found:
        if name not in names:
            raise InputError(f"{place} has the unknown field {brief(name)}")
    return found


def product_from_json(document: Any) -> ProductCode:
    require_header(document, PRODUCT_FORMAT)
    _exactly(document, "the product code", "format", "version", "m", "n", "factors")
    factors = {}
    for name, labels in require_fields(document["factors"], '"factors"').items():
        _exactly(labels, f"the factor {brief(name)}", "s", "t")
        factors[name] = labels["s"], labels["t"]
    return ProductCode(document["m"], document["n"], factors)


def product_fields(code: ProductCode) -> dict[str, Any]:
    """Return all fields of a product code but the format and its version."""
    factors = {name: {"s": s, "t": t} for name, (s, t) in code.factors.items()}
    return {"m": code.m, "n": code.n, "factors": factors}


def product_to_json(code: ProductCode) -> dict[str, Any]:
    return {"format": PRODUCT_FORMAT, "version": 1} | product_fields(code)


def classes_bytes(fields: dict[str, Any], classes: list[dict[str, Any]]) -> bytes:
    """Write JSON with one class a line, so that a search for a canonical form finds its code."""
    header = {"format": CLASSES_FORMAT, "version": 1} | fields
    lines = [f" {json.dumps(name)}: {json.dumps(value)}," for name, value in header.items()]
    entries = ",\n".join(f"  {json.dumps(entry)}" for entry in classes)
    return "\n".join(["{", *lines, ' "classes": [', entries, " ]", "}", ""]).encode()


def class_in(document: Any, number: int | None) -> Any:
    """Return the field `partition` of an entry in a parsed list. Their numbers start at 1."""
    if not isinstance(document, dict) or document.get("format") != CLASSES_FORMAT:
        raise InputError(f"#{number} chooses from a list of codes, and this file is no such list")
    require_fields(require_header(document, CLASSES_FORMAT), "the list", "classes")
    classes = require_list(document["classes"], '"classes"')
    if not classes:
        raise InputError("this list of codes is empty")
    if number is None:
        raise InputError(
            f"this is a list of codes; add #1 to #{len(classes)} to the file's name to choose one"
        )
    require_integer(number, "the number after #", 1, len(classes))
    with located(f"class {number}"):
        entry = require_fields(classes[number - 1], "the entry", "number", "partition")
        if entry["number"] != number:
            raise InputError("the entries are not numbered 1, 2, 3 and so on")
        return entry["partition"]
