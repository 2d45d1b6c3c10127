"""Questions, subgroups, partitions and matrices, read by the rule in docs/formats.md.

Each reader first demands the one spelling that docs/formats.md gives. Only then does it hand the
value to the constructors in `doobcore`, which would accept others too.

In an .npz file, every member is an array of integers or strings, laid out row by row, with exactly
the bytes that its shape calls for. So NumPy and both verifiers see the same data in it.
"""

import math
import re
import zipfile
from typing import IO, Any

import numpy as np
from humanize import naturalsize
from numpy.typing import NDArray

from certify.arithmetic.group import GroupWord
from certify.stated import Stated, fields, file_beside, read_lines, require_digest
from doobcore.files.code_json import PARTITION_FORMAT
from doobcore.files.text import parse_json, require_header
from doobcore.partition import BLOCK_FIELDS, MIN_DELTA, CheckMatrix, Partition, check_module
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress, reporting
from doobcore.runtime.errors import DoobError, InputError, brief, require_integer, require_list
from doobcore.runtime.files import located
from doobcore.runtime.limits import require_memory

MAX_GENERATORS = 16
MAX_LETTERS = 64
MAX_POWER = 2**62 - 1
_EXPRESSION = re.compile(r"(xi|frobenius)(\^-?[0-9]{1,18})?")
_VERSION_1 = b"\x93NUMPY\x01\x00"
_LENGTH = r"(?:0|[1-9][0-9]{0,11})"
_HEADER = re.compile(
    r"\{'descr': '(\|[iu]1|[<>][iu][248]|<U[1-9][0-9]{0,5})', 'fortran_order': False, "
    rf"'shape': \((|{_LENGTH},|{_LENGTH}, 2)\), \}} *\n"
)
_PIECE = 1 << 22  # Bytes between two reports of progress.
_WORKING_BYTES = 28
"""An element of a block takes its own 8 bytes, and its share of three copies of the orbit keys."""
_MAX_SMALL_BYTES = 4_000_000
"""The limit for a field other than the blocks. 64 matrices of the largest size need less."""


def read_element(value: Any, place: str, delta: int, gamma: int) -> int:
    """Read an element from its digits, the constant term first, and return it packed."""
    if not isinstance(value, str) or not re.fullmatch(f"[0-3]{{{delta}}}[01]{{{gamma}}}", value):
        binary = f", then {gamma} from 0 to 1" if gamma else ""
        raise InputError(
            f"{place} holds {brief(value)}; an element is a string of "
            f"{delta} digits from 0 to 3{binary}"
        )
    fours = int(value[:delta][::-1] or "0", 4)
    twos = int(value[delta:][::-1] or "0", 2)
    return fours + (twos << 2 * delta)


def _require_polynomial(value: Any, delta: int) -> None:
    for i, coefficient in enumerate(require_list(value, '"polynomial"', delta + 1)):
        require_integer(coefficient, f"polynomial[{i}]", 0, 3)


def _require_symmetry(value: Any, delta: int, gamma: int) -> None:
    rank = delta + gamma
    for index, entry in enumerate(require_list(value, "symmetry")):
        place = f"symmetry[{index}]"
        if isinstance(entry, str) and _EXPRESSION.fullmatch(entry):
            continue
        if not isinstance(entry, dict) or list(entry) != ["matrix"]:
            raise InputError(
                f'{place} must be xi, frobenius, a power of one, or {{"matrix": rows}}, '
                f"not {brief(entry)}"
            )
        for i, row in enumerate(require_list(entry["matrix"], f"the matrix of {place}", rank)):
            largest = 3 if i < delta else 1
            for digit in require_list(row, f"row {i + 1} of {place}", rank):
                require_integer(digit, f"each entry in row {i + 1} of {place}", 0, largest)


def read_question(value: Any) -> Question:
    names = "delta", "gamma", "polynomial", "symmetry", "permutation", "params", "triples"
    fields(value, "the question", *names)
    delta, gamma = check_module(value["delta"], value["gamma"])
    _require_polynomial(value["polynomial"], delta)
    _require_symmetry(value["symmetry"], delta, gamma)
    return Question.from_json(value)


def _read_group_word(value: Any, place: str, question: Question) -> GroupWord:
    letters, power = fields(value, place, "word", "power")
    if not 1 <= len(require_list(letters, f"{place}.word")) <= MAX_LETTERS:
        raise InputError(f"{place}.word must have from 1 to {MAX_LETTERS} letters")
    for letter in letters:
        require_integer(letter, f"each letter of {place}.word", 0, len(question.symmetry) - 1)
    return GroupWord(tuple(letters), require_integer(power, f"{place}.power", 1, MAX_POWER))


def read_subgroup(value: Any, question: Question) -> list[GroupWord]:
    if len(require_list(value, "evidence.subgroup")) > MAX_GENERATORS:
        raise InputError(f"evidence.subgroup may have {MAX_GENERATORS} entries at most")
    return [_read_group_word(v, f"evidence.subgroup[{i}]", question) for i, v in enumerate(value)]


def _read_header(stream: IO[bytes]) -> tuple[np.dtype[Any], tuple[int, ...]]:
    if stream.read(len(_VERSION_1)) != _VERSION_1:
        raise InputError("not an array in version 1.0 of the .npy format")
    length = int.from_bytes(stream.read(2), "little")
    text = stream.read(length).decode("latin-1")
    header = _HEADER.fullmatch(text)
    if header is None or len(text) != length:
        raise InputError(
            "the array must hold integers or strings, row by row, in the shape (), (k,) or (k, 2)"
        )
    shape = tuple(int(size) for size in re.findall("[0-9]+", header[2]))
    return np.dtype(header[1]), shape


def _read_array(stream: IO[bytes], is_blocks: bool, progress: Progress) -> NDArray[Any]:
    dtype, shape = _read_header(stream)
    size = math.prod(shape) * dtype.itemsize
    if is_blocks:
        need = max(size, math.prod(shape) * _WORKING_BYTES)
        require_memory(need, f"an array of shape {shape} ({naturalsize(size)})")
    elif size > _MAX_SMALL_BYTES:
        raise InputError(f"{naturalsize(size)}; the limit is {naturalsize(_MAX_SMALL_BYTES)}")

    raw = np.empty(size, np.uint8)
    for start in range(0, size, _PIECE):
        progress(start, size)
        target = raw[start : start + _PIECE]
        piece = stream.read(len(target))
        if len(piece) < len(target):
            raise InputError(f"the array is cut short: {start + len(piece)} of {size} bytes")
        target[:] = np.frombuffer(piece, np.uint8)
    if stream.read(1):  # Reading to the end also checks the archive's CRC.
        raise InputError(f"there are more bytes than the shape {shape} calls for")
    if dtype.kind == "U":
        raw.tobytes().decode("utf-32-le")  # NumPy itself would take any number for a letter.
    return raw.view(dtype).reshape(shape)


def _as_field(name: str, array: NDArray[Any]) -> Any:
    """Return the field as JSON would have it, but with blocks left packed."""
    if name in BLOCK_FIELDS:
        dimensions, shape = (1, "(k,)") if name == "triples" else (2, "(k, 2)")
        if array.ndim != dimensions:
            raise InputError(f"the shape must be {shape}, not {array.shape}")
        if array.size and array.dtype.kind == "U":
            raise InputError("the blocks must be integers")
        return array
    if array.ndim > 1:
        raise InputError(f"the shape must be () or (k,), not {array.shape}")
    if array.ndim == 0:
        return array.item()
    # A matrix among the symmetries is stored as its JSON text.
    entries = array.tolist()
    return [parse_json(x) if isinstance(x, str) and x.startswith("{") else x for x in entries]


def _read_archive(stream: IO[bytes], progress: Progress) -> dict[str, Any]:
    stored: dict[str, Any] = {}
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in archive.namelist():
                name = member.removesuffix(".npy")
                if name == member or name in stored:
                    raise InputError(f"the archive's member {brief(member)} is no new field")
                with located(f"field {brief(name)}"), archive.open(member) as inner:
                    array = _read_array(inner, name in BLOCK_FIELDS, progress)
                    stored[name] = _as_field(name, array)
    except (DoobError, MemoryError):
        raise
    except Exception as error:  # Each of zipfile's decompressors has errors of its own.
        raise InputError(f"the .npz archive is damaged or cut short ({error})") from None
    return stored


def _packed_blocks(value: Any, name: str, delta: int, gamma: int, progress: Progress) -> Any:
    if isinstance(value, np.ndarray):
        return value
    packed: list[Any] = []
    for index, row in enumerate(reporting(require_list(value, f'"{name}"'), progress)):
        place = f"{name}[{index}]"
        if name == "triples":
            packed.append(read_element(row, place, delta, gamma))
        else:
            pair = require_list(row, place, 2)
            packed.append([read_element(text, place, delta, gamma) for text in pair])
    return np.array(packed, np.int64)


def read_partition(stated: Stated, progress: Progress) -> Partition:
    (stored,) = fields(stated.evidence, "evidence", "partition")
    if isinstance(stored, dict) and "file" in stored:
        with open(file_beside(stored, stated.folder), "rb") as stream:
            require_digest(stored, stream, progress)
            stored = _read_archive(stream, progress)
    require_header(stored, PARTITION_FORMAT)
    names = "format", "version", "delta", "symmetry", "sixtuples", "triples"
    fields(stored, "the partition", *names, optional=("gamma", "polynomial", "order2_triples"))

    least = MIN_DELTA if "polynomial" in stored else 0
    delta, gamma = check_module(stored["delta"], stored.get("gamma", 0), least=least)
    if "polynomial" in stored:
        _require_polynomial(stored["polynomial"], delta)
    _require_symmetry(stored["symmetry"], delta, gamma)
    blocks = {
        name: _packed_blocks(stored.get(name, []), name, delta, gamma, progress)
        for name in BLOCK_FIELDS
    }
    symmetry = tuple(x if isinstance(x, str) else x["matrix"] for x in stored["symmetry"])
    return Partition(delta, stored.get("polynomial"), symmetry, gamma=gamma, **blocks)


def read_matrix(stated: Stated, progress: Progress = no_progress) -> CheckMatrix:
    m, n_prime, stored = fields(stated.evidence, "evidence", "m", "n_prime", "rows")
    rows = read_lines(stored, "evidence.rows", stated.folder)
    lengths = {len(row) for row in rows}
    if len(lengths) != 1 or not all(re.fullmatch("[0-3]+", row) for row in rows):
        raise InputError("evidence.rows must be strings of digits 0 to 3, all of one length")
    letters = np.frombuffer("".join(rows).encode(), np.uint8)
    digits = letters.reshape(len(rows), -1) - ord("0")
    return CheckMatrix(digits, m, n_prime)
