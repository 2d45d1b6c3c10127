"""Reading files, and the program. From here on there is no mathematics.

Nothing is skipped and nothing is guessed: each value has one type and one spelling.
"""

from __future__ import annotations

import hashlib
import io
import json
import re
import struct
import sys
import zipfile
from collections.abc import Iterator, Sequence
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from certify.standalone.core import (
    KINDS,
    Certificate,
    FalseClaimError,
    UnreadableError,
    provided,
    provides,
    require,
    require_form,
)
from certify.standalone.module import BLOCK_KINDS, Module

MAX_NESTING = 16  # Far more than any certificate has.
MAX_DELTA = 31  # The format keeps an element within 62 bits.
MAX_GENERATORS = 64
EXPRESSION = re.compile(r"(xi|frobenius)(\^-?[0-9]{1,18})?")
PLAIN_FILE_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,200}")


def parse_json(text: str | bytes) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require_form(len(dict(pairs)) == len(pairs), "a field is given twice")
        return dict(pairs)

    value = json.loads(text, object_pairs_hook=without_repeats)
    require_form(nesting(value) <= MAX_NESTING, "the brackets nest too deep")
    return value


def nesting(value: Any) -> int:
    if isinstance(value, dict):
        value = list(value.values())
    if not isinstance(value, list):
        return 0
    return 1 + max(map(nesting, value), default=0)


def require_header(value: Any, name: str) -> None:
    require_form(type(value) is dict and value.get("format") == name, f"the format is not {name}")
    integer(value.get("version"), "the version", 1, 1)


def fields(value: Any, place: str, *names: str, optional: tuple[str, ...] = ()) -> list[Any]:
    """Return the values of the named fields of an object, which has no others."""
    require_form(type(value) is dict, f"{place} must be an object")
    for name in names:
        require_form(name in value, f"{place} lacks the field {name}")
    for name in value:
        require(name in names + optional, f"{place} has the unknown field {name!r:.40}")
    return [value[name] for name in names]


def integer(value: Any, place: str, low: int, high: int) -> int:
    fits = type(value) is int and low <= value <= high
    require_form(fits, f"{place} must be an integer from {low} to {high}")
    return int(value)


def list_of(value: Any, place: str, length: int | None = None) -> list[Any]:
    require_form(type(value) is list, f"{place} must be a list")
    require_form(length in (None, len(value)), f"{place} must have {length} entries")
    return list(value)


def require_same(stated: Any, derived: Any, place: str) -> None:
    """Require what the certificate states to be exactly what this program has derived."""
    require_form(same_form(stated, derived), f"{place}: a field is missing or has the wrong type")
    require(stated == derived, f"{place} should be {json.dumps(derived):.600}")


def same_form(stated: Any, derived: Any) -> bool:
    """Return whether the types agree. This tells apart 1, 1.0 and true, which Python does not."""
    if type(stated) is not type(derived):
        return False
    if isinstance(derived, dict):
        return all(name in stated and same_form(stated[name], derived[name]) for name in derived)
    if isinstance(derived, list):
        return all(same_form(one, other) for one, other in zip(stated, derived))
    return True


def read_module(delta: Any, gamma: Any) -> Module:
    integer(delta, "delta", 0, MAX_DELTA)
    integer(gamma, "gamma", 0, 2 * (MAX_DELTA - delta))
    require_form(delta + gamma > 0, "the module has no nonzero element")
    return Module(delta, gamma)


def read_element(value: Any, place: str, module: Module) -> int:
    """Read an element from its digits, the constant term first."""
    pattern = f"[0-3]{{{module.delta}}}[01]{{{module.gamma}}}"
    well_formed = type(value) is str and re.fullmatch(pattern, value)
    require_form(well_formed, f"{place} holds {value!r:.40}, which is no element")
    return module.pack(map(int, value))


def read_polynomial(value: Any, module: Module) -> list[int]:
    """Read the coefficients of a polynomial, the constant term first."""
    require_form(module.delta >= 2, "a polynomial needs a delta of 2 or more")
    coefficients = list_of(value, "the polynomial", module.delta + 1)
    return [integer(c, "a coefficient", 0, 3) for c in coefficients]


def read_symmetry(value: Any, module: Module) -> list[Any]:
    """Read expressions, and matrices whose column j is the image of basis vector j."""
    entries = list_of(value, "symmetry")
    require_form(len(entries) <= MAX_GENERATORS, "there are too many symmetries")
    rank = len(module.basis)
    for entry in entries:
        if type(entry) is str:
            require_form(EXPRESSION.fullmatch(entry), f"unknown symmetry {entry!r:.40}")
            continue
        require_form(type(entry) is dict and list(entry) == ["matrix"], "unknown symmetry")
        for row, modulus in zip(list_of(entry["matrix"], "a matrix", rank), module.moduli):
            for digit in list_of(row, "a row of a matrix", rank):
                integer(digit, "an entry of a matrix", 0, modulus - 1)
    return entries


def read_beside(reference: Any, folder: Path) -> bytes:
    """Read a certificate's second file, and check its SHA-256 digest."""
    name, digest = fields(reference, "a file reference", "file", "sha256")
    plain = type(name) is str and PLAIN_FILE_NAME.fullmatch(name)
    require_form(plain, "evidence must have a plain file name")
    require_form((folder / name).is_file(), f"{name} does not lie beside the certificate")
    data: bytes = (folder / name).read_bytes()
    require_same(digest, hashlib.sha256(data).hexdigest(), f"the digest of {name}")
    return data


def read_lines(value: Any, place: str, folder: Path) -> list[str]:
    if type(value) is dict:
        return [line.decode("latin-1") for line in read_beside(value, folder).splitlines()]
    lines = list_of(value, place)
    require_form(all(type(line) is str for line in lines), f"{place} must be a list of strings")
    return lines


class Partition(NamedTuple):
    module: Module
    polynomial: Any  # Its coefficients, or None.
    symmetry: list[Any]
    elements: dict[str, Sequence[int]]  # a, b, a, b, ... for pairs, and c, c, ... for triples.


def listed_pairs(partition: Partition) -> Iterator[tuple[str, int, int]]:
    """Yield the type of each listed block, and the a and b that `Module.block` takes."""
    for kind, elements in partition.elements.items():
        pairs = zip(elements, elements) if kind == "triples" else zip(elements[::2], elements[1::2])
        for a, b in pairs:
            yield kind, a, b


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
    has_expressions = any(type(entry) is str for entry in symmetry)
    require_form(h is not None or not has_expressions, "xi and frobenius need a polynomial")
    elements = {kind: read_elements(stored.get(kind, []), kind, module) for kind in BLOCK_KINDS}
    return Partition(module, h, symmetry, elements)


@provides("partition/file")
def read_npz(reference: Any, folder: Path) -> dict[str, Any]:
    """Read an .npz file, which is a ZIP archive with one NumPy array for each field."""
    stored = {}
    with zipfile.ZipFile(io.BytesIO(read_beside(reference, folder))) as archive:
        for member in archive.namelist():
            name = member.removesuffix(".npy")
            require_form(name != member and name not in stored, "the archive has a stray member")
            stored[name] = read_field(name, archive.read(member))
    return stored


def read_field(name: str, data: bytes) -> Any:
    """Return the field as JSON would have it, but with blocks as one tuple of integers."""
    shape, entries = read_array(data)
    if name in BLOCK_KINDS:
        require_form(len(shape) == (1 if name == "triples" else 2), f"{name} has the wrong shape")
        require_form(all(type(x) is int for x in entries), f"{name} must hold integers")
        return entries
    require_form(len(shape) <= 1, f"{name} has the wrong shape")
    if not shape:
        return entries[0]
    # A matrix among the symmetries is stored as its JSON text.
    return [parse_json(x) if type(x) is str and x.startswith("{") else x for x in entries]


# An array is this start, two bytes for the length of its header, the header, and the entries.
ARRAY_START = b"\x93NUMPY\x01\x00"
ARRAY_HEADER = re.compile(
    r"\{'descr': '(?P<type>\|[iu]1|[<>][iu][248]|<U[1-9][0-9]{0,5})', 'fortran_order': False, "
    r"'shape': \((?P<shape>|(0|[1-9][0-9]{0,11})(,|, 2))\), \} *\n"
)
SIGNED_FORMATS = {1: "b", 2: "h", 4: "i", 8: "q"}  # For `struct`, by size. Capitals are unsigned.
BYTES_PER_LETTER = 4


def read_array(data: bytes) -> tuple[tuple[int, ...], tuple[Any, ...]]:
    """Return the shape of an array of integers or strings, and its entries row by row."""
    stream = io.BytesIO(data)
    require_form(stream.read(len(ARRAY_START)) == ARRAY_START, "a field is no array")
    length = int.from_bytes(stream.read(2), "little")
    text = stream.read(length).decode("latin-1")
    header: Any = ARRAY_HEADER.fullmatch(text)
    require_form(header and len(text) == length, "an array has an unknown type or shape")
    shape = tuple(int(size) for size in header["shape"].replace(",", " ").split())
    order, letter, width = header["type"][0], header["type"][1], int(header["type"][2:])
    if letter == "U":
        width *= BYTES_PER_LETTER
    body = stream.read()
    require_form(len(body) == prod(shape) * width, "an array does not have the size of its shape")

    if letter == "U":
        entries = (body[start : start + width] for start in range(0, len(body), width))
        return shape, tuple(entry.decode("utf-32-le").rstrip("\0") for entry in entries)
    code = SIGNED_FORMATS[width] if letter == "i" else SIGNED_FORMATS[width].upper()
    return shape, struct.unpack(f"{order.replace('|', '<')}{prod(shape)}{code}", body)


def verify(path: Path) -> dict[str, Any]:
    """Derive all claims from the evidence, compare them with the stated ones, and return them."""
    document = parse_json(path.read_bytes())
    require_header(document, "doob-certificate")
    names = "format", "version", "kind", "claims", "evidence"
    _, _, kind, claims, evidence = fields(document, "the certificate", *names)
    require_form(type(kind) is str, "the kind must be a string")
    require_form(type(claims) is dict, "the claims must be an object")
    require_form(type(evidence) is dict, "the evidence must be an object")
    require(kind in KINDS, "unknown kind of certificate")

    derived: dict[str, Any] = provided(kind)(Certificate(claims, evidence, path.parent))
    require_same(claims, derived, "the claims")
    return derived


def main(arguments: list[str]) -> int:
    try:
        require_form(len(arguments) == 1, "give one argument, the certificate")
        code, verdict = 0, f"VERIFIED {json.dumps(verify(Path(arguments[0])))}"
    except FalseClaimError as error:
        code, verdict = 1, f"REJECTED: {error}"
    except UnreadableError as error:
        code, verdict = 2, f"UNREADABLE: {error}"
    except Exception as error:  # Whatever else goes wrong, nothing has been verified.
        code, verdict = 2, f"UNREADABLE: {type(error).__name__}: {error}"
    print(verdict.encode("ascii", "backslashreplace").decode())
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
