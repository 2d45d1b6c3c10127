"""Tell by its content what kind of file holds a code, and read it."""

import hashlib
import io
import os
import re
from pathlib import Path
from typing import Any

from doobcodes.codes.mistakes import check_no_false_no
from doobcodes.inputs import market
from doobcodes.inputs.arrays import NPY_MAGIC, from_object, parse_npy
from doobcodes.inputs.recognition import for_checking
from doobcore.files import partition_npz
from doobcore.files.code_json import (
    CLASSES_FORMAT,
    PARTITION_FIELDS,
    PRODUCT_FORMAT,
    class_in,
    from_json,
    product_from_json,
)
from doobcore.files.text import decode_text, parse_json, read_json
from doobcore.partition import Partition
from doobcore.paste.matrix import parse_text
from doobcore.paste.rows import RawMatrix
from doobcore.paste.symmetries import file_spelling
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath, located, numbered_entry, protect, read_bytes

Found = Partition | ProductCode | RawMatrix | dict[str, Any]
"""A file holds a code, a matrix, or the parsed JSON of a certificate, which `certify` reads."""

_JSON_OBJECT = re.compile(r'\s*\{\s*("|\}|\Z)')
_GRAPH = re.compile(r"D\([0-9,+ ]+\)")
_ALIST = re.compile(r"\s*([0-9]+) +[0-9]+ *\n *[0-9]+ +[0-9]+ *\n(.*)\n")
"""The size, the largest weights of a column and of a row, and the weight of each column."""
_LISTED_FILE = re.compile(r"([A-Za-z0-9-]+/)*[A-Za-z0-9-]+\.npz")
"""A path from a list's folder that does not lead out of it."""
_ADD_OUTPUT = "this is a command's summary, not the code; add `-o -` to that command, or `-o FILE`"
_NOT_READ = {
    r"(?:built|found): (?:an? |[0-9]+ distinct )": _ADD_OUTPUT,
    r"impossible: no |unknown: ": "this is an answer that holds no code",
    r"<\w[\w ]* sparse \w+ of dtype|(?:\w+ =\s*)?Compressed Column Sparse": (
        "this lists the entries of a sparse matrix; print H.toarray() in SciPy, or full(H)"
    ),
    r"(?i:<!doctype html|<html|<table)": "this is HTML; copy the table as text, or save it as CSV",
}
"""A text that starts with one of these patterns is refused with its message."""


def from_document(document: Any) -> Found:
    """Return the code in parsed JSON. That may be the whole answer of `--json`."""
    if not isinstance(document, dict):
        return from_json(document)
    kind = document.get("format")
    if kind == "doob-certificate":
        return document
    if kind == PRODUCT_FORMAT:
        return product_from_json(document)
    if kind == CLASSES_FORMAT:
        return from_json(class_in(document, None))
    if kind is None and "status" in document:
        return _from_answer(document)
    if kind is None and "sixtuples" not in document:
        return from_object(document)
    if isinstance(entries := document.get("symmetry"), list):
        names = [file_spelling(entry) if isinstance(entry, str) else entry for entry in entries]
        document = document | {"symmetry": names}
    partition = from_json(document)
    unknown = [name for name in document if name not in PARTITION_FIELDS]
    if unknown:
        unused = [f"the field {brief(name)} is not read" for name in unknown]
        check_no_false_no(for_checking(partition, "auto")[0], unused)
    return partition


def _from_answer(answer: dict[str, Any]) -> Found:
    for name in ("partition", "code"):
        if isinstance(answer.get(name), dict):
            return from_document(answer[name])
    if answer["status"] in ("built", "found"):
        raise InputError(_ADD_OUTPUT)
    raise InputError(f"this answer has the status {brief(answer['status'])}, and holds no code")


def _from_text(text: str, named_json: bool) -> Found:
    if market.BANNER.match(text):
        return market.parse_matrix_market(text)
    for start, message in _NOT_READ.items():
        if re.match(rf"\s*+(?:{start})", text):
            raise InputError(message)
    if (alist := _ALIST.match(text)) and str(len(alist[2].split())) == alist[1] != "2":
        raise InputError("this is the alist format, which is not read; give the rows in full")
    if named_json or _JSON_OBJECT.match(text):
        document = parse_json(text)
        if not isinstance(document, list):
            return from_document(document)
    return parse_text(text)


def _listed_code(file: str, number: int) -> Partition:
    """Read a code from a list. A large one lies in its own file, which is named with its digest."""
    code = class_in(read_json(file), number)
    with located(f"class {number}"):
        if not (isinstance(code, dict) and "file" in code):
            return from_json(code)
        name = code["file"]
        if not (isinstance(name, str) and _LISTED_FILE.fullmatch(name)):
            raise InputError(f"{brief(name)} is no .npz file within the list's folder")
        with located(path := Path(file).parent / name):
            data = read_bytes(path)
            if code != {"file": name, "sha256": hashlib.sha256(data).hexdigest()}:
                raise InputError("this is not the file whose digest the list has")
            return partition_npz.read_npz(io.BytesIO(data))


def read_code(path: StrPath) -> Found:
    """Read a file of any kind that holds a code. `FILE#3` is the third in a list of classes."""
    name = os.fspath(path)
    if entry := numbered_entry(name):
        file, number = entry
        return _listed_code(file, number)
    if _GRAPH.fullmatch(name) and not os.path.exists(name):
        raise InputError("this is a graph, and a code is needed; `doob construct` builds one")
    if name != "-" and os.path.isfile(name):  # An archive may be larger than any text.
        protect(name)
        with open(name, "rb") as stream:
            if stream.read(4) == partition_npz.MAGIC or name.lower().endswith(".npz"):
                return partition_npz.read_npz(stream)
    data = read_bytes(path)
    if data.startswith(partition_npz.MAGIC):
        return partition_npz.read_npz(io.BytesIO(data))
    if data.startswith(NPY_MAGIC):
        return parse_npy(data)
    text = decode_text(data)
    del data  # It may be a quarter of a gigabyte.
    return _from_text(text, name.lower().endswith(".json"))
