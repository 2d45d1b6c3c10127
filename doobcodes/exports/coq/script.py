"""Put a Coq file together from the files of `proofs/` that it needs, its data and its theorem.

Nothing that a user wrote reaches the file as text: only integers and fixed words do.
"""

import re
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from certify.arithmetic.space import Space
from doobcore.partition import Digits, Ints, Symmetry, split_power
from doobcore.runtime.errors import InternalError

_LINE_WIDTH = 100
_LONGEST_LIST = 500
"""Coq's parser recurses along a list, and some thousands of entries overflow its stack."""
_PIECE_CHARACTERS = 20_000
"""Coq needs much more memory for a definition while it reads it than afterwards."""
_LARGEST_UNARY = 5000
"""Coq warns of larger numerals of the type nat, and prints them less clearly."""

_OPENING = """\
(* A certificate of doobcodes, for Coq 8.16 or later, or Rocq 9. Run coqc on this file (or
   rocq compile); it needs only the standard library.

   It ends by printing the theorem, and "Closed under the global context", which means that the
   proof assumes nothing. The theorem's terms are defined in the first two parts, Statements.v
   and Claims.v.

   Rely on this file only if you made it yourself. A few lines added anywhere can give those
   terms another meaning, and Coq then accepts what looks like the same theorem. If you received
   it, ask for its certificate, and make the file again with your own copy of doobcodes:

       doob verify CERTIFICATE.json --coq Mine.v
       coqc Mine.v
*)
"""

_EVALUATE = "vm_cast_no_check (eq_refl true)."
"""This tactic proves `check = true`. The check runs once, when the kernel gets the proof at Qed."""
_HERE = Path(__file__).parent
_FOLDERS = (_HERE / "proofs", _HERE.parents[2] / "proofs")
"""The files lie in the first folder in an installed wheel, and in the second in a checkout."""

_REQUIRE = re.compile(r"^(?:From (\w+) )?Require Import ([\w ]+)\.\n", re.MULTILINE)
_QUIET = 'Set Warnings "-deprecated-from-Coq,-notation-for-abbreviation".'
"""Rocq 9 asks for `From Stdlib` and `Abbreviation`, which Coq 8 does not know."""
_TO_READ = ("Statements", "Claims")
"""These define the terms of every theorem, so they come first."""


def _source(name: str) -> str:
    for folder in _FOLDERS:
        for path in (folder / f"{name}.v", folder / "certificates" / f"{name}.v"):
            if path.is_file():
                return path.read_text(encoding="utf-8")
    raise InternalError(f"the Coq file {name}.v is missing from this installation")


def heading(title: str) -> str:
    """Return the comment that opens a part of the file."""
    return f"(* {f' {title} ':=^94} *)\n"


def library_text(checkers: Sequence[str]) -> str:
    """Return the text of these files and of all that they import, each after its imports.

    The imports from Coq's library move to the top, so that they hide none of our names.
    """
    standard: list[str] = []
    bodies: dict[str, str] = {}

    def include(name: str) -> None:
        if name in bodies:
            return
        source = _source(name)
        for origin, names in _REQUIRE.findall(source):
            for imported in names.split():
                if origin == "Doob":
                    include(imported)
                elif imported not in standard:
                    standard.append(imported)
        bodies[name] = heading(f"{name}.v") + _REQUIRE.sub("", source)

    for name in (*_TO_READ, *checkers):
        include(name)
    imports = f"{_QUIET} From Coq Require Import {' '.join(standard)}.\n"
    return "\n".join([imports, *bodies.values()])


def listed(entries: Iterable[object], scope: str = "") -> str:
    """Return a Coq list of any length, with the scope in which Coq is to read its numerals."""
    terms = [str(entry) for entry in entries]
    delimiter = f"%{scope}" if scope else ""
    if len(terms) <= _LONGEST_LIST:
        return f"[{'; '.join(terms)}]{delimiter}"
    starts = range(0, len(terms), _LONGEST_LIST)
    pieces = listed(listed(terms[start : start + _LONGEST_LIST]) for start in starts)
    return f"(concat {pieces}){delimiter}"


def binary(number: int) -> str:
    """Return a natural number that a checker can read without counting up to it."""
    return f"(N.to_nat {number})"


def natural(number: int) -> str:
    """Return a natural number in the form that is clearest in a theorem."""
    return str(number) if number <= _LARGEST_UNARY else binary(number)


def numerals(rows: Digits) -> list[str]:
    """Return each row of digits as one numeral."""
    return [(row + ord("0")).astype(np.uint8).tobytes().decode() for row in rows]


def vectors(rows: Digits) -> str:
    """Return the term for a short list of vectors."""
    return f"(vectors {listed(numerals(rows), 'uint')})"


def embedded(space: Space, elements: Ints) -> Digits:
    """Return the digits of packed elements as Statements.v has them, with {0, 2} for Z2."""
    digits = space.unpack(elements)
    digits[..., space.delta :] *= 2
    return digits


def polynomial_term(polynomial: Sequence[int] | None) -> str:
    """Return the term for a polynomial, which lacks its leading 1."""
    if polynomial is None:
        return "[]"
    return f"(digits {''.join(map(str, polynomial[:-1]))}%uint)"


def symmetry_term(space: Space, entry: Symmetry) -> str:
    """Return a generator as a term of the type `symmetry` in Claims.v."""
    if not isinstance(entry, str):
        images = space.pack(np.array(entry, np.uint8).T)
        return f"Images {vectors(embedded(space, images))}"
    name, power = split_power(entry)
    if name == "xi":
        return f"Xi {power % (2**space.delta - 1)}"
    return f"Frobenius {power % space.delta}"


def _wrapped(sentence: str) -> str:
    lines = (
        textwrap.fill(line, _LINE_WIDTH, subsequent_indent="    ", break_long_words=False)
        for line in sentence.split("\n")
    )
    return "\n".join(lines) + "\n"


class Script:
    """A Coq file under construction: the names of its checkers' files, its data and its theorem."""

    def __init__(self, *checkers: str) -> None:
        self.checkers = list(checkers)
        self._data: list[str] = []
        self._ending = ""

    def define(self, name: str, term: str) -> str:
        """Add a definition, and return its name."""
        self._data.append(_wrapped(f"Definition {name} := {term}."))
        return name

    def define_list(self, name: str, entry_type: str, entries: Sequence[str], scope: str) -> str:
        """Define a list, and return its name. A large list is joined from several definitions."""
        pieces: list[list[str]] = [[]]
        size = 0
        for entry in entries:
            if size > _PIECE_CHARACTERS or len(pieces[-1]) == _LONGEST_LIST:
                pieces.append([])
                size = 0
            pieces[-1].append(entry)
            size += len(entry)
        if len(pieces) == 1:
            self.define(f"{name} : list ({entry_type})", listed(entries, scope))
            return name
        names = [
            self.define_list(f"{name}_{number}", entry_type, piece, scope)
            for number, piece in enumerate(pieces, 1)
        ]
        return self.define(name, f"concat {listed(names)}")

    def define_vectors(self, name: str, rows: Digits) -> str:
        """Define the numerals of any number of vectors, and return the term for the vectors."""
        return f"(vectors {self.define_list(name, 'Number.uint', numerals(rows), 'uint')})"

    def define_record(self, name: str, **fields: object) -> str:
        """Define a record, and return its name."""
        return self.define(name, "\n" + record(**fields))

    def conclude(self, name: str, statement: str, *tactics: str) -> "Script":
        """State the theorem, a conjunction with one part for each tactic, and return the file.

        Each tactic reduces its part to the claim that a checker answers `true`.
        """
        *earlier, last = (f"{tactic}. {_EVALUATE}" for tactic in tactics)
        lines = [f"Theorem {name} :\n{statement}.", "Proof."]
        lines += [f"  split. {{ {proof} }}" for proof in earlier]
        lines.append(f"  {last}")
        lines += ["Qed.\n", f"Check {name}.", f"Print Assumptions {name}."]
        self._ending = _wrapped("\n".join(lines))
        return self

    def text(self) -> str:
        """Return the whole file."""
        data = heading("The data") + "".join(self._data)
        theorem = heading("The theorem") + self._ending
        return "\n".join([_OPENING, library_text(self.checkers), data, theorem])


def record(**fields: object) -> str:
    """Return a record, with one field on each line."""
    return "  {| " + ";\n     ".join(f"{name} := {term}" for name, term in fields.items()) + " |}"
