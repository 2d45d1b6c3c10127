"""`save` writes a code or a certificate to a file."""

import os
from typing import TYPE_CHECKING

from certify.certificate import Certificate, write_certificate
from doobcodes.inputs.certificates import as_certificate
from doobcodes.result import Result
from doobcore.concatenated import ConcatenatedCode
from doobcore.files import partition_npz
from doobcore.files.code_json import product_to_json, to_json
from doobcore.files.text import json_bytes
from doobcore.partition import CheckMatrix, Partition
from doobcore.product import LabelledCode, ProductCode
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath, atomic_write, write_bytes

if TYPE_CHECKING:
    from doobcodes.api.code import Code


def is_npz(path: StrPath) -> bool:
    return os.fspath(path).lower().endswith(".npz")


def _content(value: object) -> object:
    """Return what to write: the source of a `Code`, or what -o would write of a `Result`."""
    if not isinstance(value, Result):
        return getattr(value, "_source", value)
    if len(value.partitions) > 1:
        raise InputError("this result has several partitions; save each of `result.partitions`")
    certificate = as_certificate(value)
    assert isinstance(certificate, Certificate)
    if value.partitions and certificate.kind == "partition":
        return value.partitions[0]
    return certificate


def save(value: "Partition | LabelledCode | Certificate | Code | Result", path: StrPath) -> None:
    """Write a code or a certificate. The file appears whole or not at all.

    A different file of that name first moves to a folder `earlier-N` beside it.

    Args:
        value: A partition, a product code or a certificate. A `Code` stands for what it was made
            from. A `Result` stands for the partition that a search found, or else its certificate.
            A `ConcatenatedCode` is written as its certificate.
        path: The file, or `-` for standard output. A partition is written as JSON, or in binary
            if the name ends in `.npz`.

    Example:
        >>> from doobcodes import construct, load, save
        >>> save(construct(5), "d5.json")
        >>> load("d5.json").m
        155
    """
    content = _content(value)
    if isinstance(content, Certificate):
        write_certificate(content, path)
    elif isinstance(content, Partition) and is_npz(path):
        with atomic_write(path) as stream:
            partition_npz.write_npz(content, stream.write)
    elif isinstance(content, Partition):
        write_bytes(path, json_bytes(to_json(content)))
    elif isinstance(content, ProductCode) and is_npz(path):
        raise InputError("a product code is a small JSON file; give a name without .npz")
    elif isinstance(content, ProductCode):
        write_bytes(path, json_bytes(product_to_json(content)))
    elif isinstance(content, ConcatenatedCode):
        from certify.codes.concatenated import certify_concatenated  # `construct` needs no checker.

        write_certificate(certify_concatenated(content), path)
    elif isinstance(content, CheckMatrix):
        raise InputError("a matrix is written by `export`, not by `save`")
    else:
        raise InputError(f"can save a Partition or a Certificate, not {brief(value)}")
