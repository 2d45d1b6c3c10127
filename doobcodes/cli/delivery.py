"""Hand a result's partitions and certificate to the user: in files, or on the screen."""

from dataclasses import replace
from typing import Any

from doobcodes.api.save import save
from doobcodes.result import Result
from doobcore.files.code_json import element_texts, product_to_json, to_json
from doobcore.partition import BLOCK_FIELDS, Partition
from doobcore.product import ProductCode

_SHOWN_BLOCKS = 12
"""This many blocks of one kind fill about a line."""
_JSON_BLOCKS = 6000
"""Up to this many base blocks, `--json` holds the partition itself."""


def extended(result: Result, line: str, **details: Any) -> Result:
    """Return the result with one more line of text, and more JSON fields."""
    return replace(result, message=f"{result.message}\n{line}", details=result.details | details)


def save_certificate(result: Result, path: str | None) -> Result:
    """Write the result's certificate if it has one and a path is given, and say so."""
    if path is None or result.certificate is None:
        return result
    save(result.certificate, path)
    return extended(result, f"wrote the certificate to {path}", certificate=path)


def base_blocks(partition: Partition) -> str:
    """Return a line for each kind of block, with the first few base blocks of that kind."""
    lines = []
    for name in reversed(BLOCK_FIELDS):
        if len(blocks := getattr(partition, name)):
            shown = blocks[:_SHOWN_BLOCKS].reshape(-1, blocks[0].size)
            texts = map(",".join, element_texts(shown, partition.delta, partition.gamma))
            more = f" ... ({len(blocks):,} in all)" if len(blocks) > _SHOWN_BLOCKS else ""
            lines.append(f"{name}: {' '.join(texts)}{more}")
    return "\n".join(lines)


def deliver(result: Result, code: Partition | ProductCode, path: str | None) -> Result:
    """Write the code to the path, or show its first base blocks if there is no path."""
    noun = "partition" if isinstance(code, Partition) else "code"
    if path is not None:
        save(code, path)
        return extended(result, f"wrote the {noun} to {path}", output=path)
    advice = f"-o FILE saves the {noun}"
    if isinstance(code, ProductCode):
        return extended(result, advice, code=product_to_json(code))
    small = {"partition": to_json(code)} if code.listed <= _JSON_BLOCKS else {}
    return extended(result, f"{base_blocks(code)}\n{advice}", **small)
