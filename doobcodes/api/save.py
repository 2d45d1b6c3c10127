"""`save`: objects to files."""

import os

from certify.certificate import Certificate, write_certificate
from doobcore.formats import partition_npz
from doobcore.formats.partition_json import to_json
from doobcore.formats.text import json_bytes
from doobcore.partition import Partition
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath, write_bytes, write_pieces


def is_npz(path: StrPath) -> bool:
    return os.fspath(path).lower().endswith(".npz")


def save(value: Partition | Certificate, path: StrPath) -> None:
    """Write a partition (binary if the name ends in `.npz`) or a certificate, atomically."""
    if isinstance(value, Certificate):
        write_certificate(value, path)
    elif not isinstance(value, Partition):
        raise InputError(f"can save a Partition or a Certificate, not {brief(value)}")
    elif is_npz(path):
        write_pieces(path, partition_npz.npz_pieces(value))
    else:
        write_bytes(path, json_bytes(to_json(value)))
