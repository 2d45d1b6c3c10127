"""Refuse a remark in a group file that, taken literally, could change the group.

A remark is any text that is not read as a generator: a comment, a title, a line of a letter. To
change the group, a sentence must bring in something new, or say what to do with what is there. So
once its harmless phrases are taken out, each sentence must pass four tests:

1. Any symmetry that it names, such as xi, f or -1, is one of the generators, and any count of them
   is right. That is computed.
2. It has no formula, and no term for a side, an operation, a further generator or a choice.
3. If it names only some of the generators, it starts with them and does not speak of the group.
4. If it points at the generators, by a name or by "it" or "these", all its terms are descriptive.
   Any term may stand in a sentence that does not, and in one that tells their origin.

A title that only names the matrix below it, as "Frobenius:" does, passes as it is. The terms and
phrases are in group_terms.py.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple

from doobcore.files.group_json import SEVERAL_GROUPS
from doobcore.partition import Matrix
from doobcore.paste import group_terms as terms
from doobcore.paste.group_terms import NAMED, SYMMETRY
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError, brief

MatrixOf = Callable[[str], Matrix | None]
"""Gives the matrix of a symmetry such as `xi^3*f`, or None if the text is no symmetry."""

_LONGEST_REMARK = 2000
"""In characters. Some of the patterns take a time that grows as its square."""
_NEUTRAL = " 0 "
"""Stands for a harmless phrase."""
_GROUP_HEADING = re.compile(r"[#/% ]*(?:(?:sub)?group|case|example) #?[0-9]+\b", re.I)
_SWITCHED_OFF = re.compile(r"[#/%* ]*(?:\w+ ?:?= ?)?[][][-0-9\s,[\]]*(?:\* ?One\(.*\))?[;*/ ]*")
"""A matrix, or a row of one, that was commented out."""
_END_OF_SENTENCE = re.compile(r"(?<!\b[A-Z])[.!?]\s|;\s|(?:,| and) (?=\w+ (?:is|has|=) )")
"""`A has order 2 and B has order 3` is two sentences."""
_LINK = r"\b(?:and|or|with|of)\b"
_ARTICLE = re.compile(
    r"(?:\ba|^\W*A) (?!(?:is|has|and|or|as|gen\w+s|acts|to|for|please)\b)(?=[a-z0-9]\S)"
)
"""The `a` of `a swap` is no matrix, though matrices are often called a or A."""
_INITIAL = re.compile(r"(?:^\W*|\b(?:by|from) )(?:[A-Z]\. ?)+(?=[A-Z][a-z])")
"""Nor is the `A` of `by A. Smith`."""
_ONE_NAME = rf"(?:the )?(?:matri\w+ |generators? )?{NAMED}(?: (?:map|cycle|automorphism))?"
_LIST_OF_NAMES = re.compile(rf"{_ONE_NAME}(?:(?:,? and |, ?){_ONE_NAME})*", re.I)


class Titled(NamedTuple):
    """A statement with generators, which may have a title above it and comments beside it."""

    line: int
    name: str
    count_of_generators: int = 1


@dataclass(frozen=True)
class Reading:
    """What was read from a file, to which its remarks are held."""

    generators: Sequence[Matrix | None]
    names: Mapping[str, Matrix]
    titled_lines: Mapping[int, Titled]
    """Each such statement, by its lines and by the line of the remark above it."""
    matrix_of: MatrixOf

    def check(self, remarks: Sequence[Line]) -> None:
        headings = [number for number, text in sorted(remarks) if _GROUP_HEADING.match(text)]
        if len(headings) > 1:
            raise InputError(f"line {headings[1]}: {SEVERAL_GROUPS}")
        called = {titled: {_letters(titled.name)} for titled in self.titled_lines.values()}
        for number, sentence in _sentences(remarks):
            text = terms.HARMLESS_PHRASE.sub(_NEUTRAL, sentence)
            titled = self.titled_lines.get(number)
            if titled and self._is_title(text, titled.name):
                # One matrix cannot be both xi and f: one of the two would be a further generator.
                called[titled].add(_letters(text))
                fault = sentence if len(called[titled] - {""}) > titled.count_of_generators else ""
            else:
                fault = self._fault(text)
            if fault:
                is_part = fault != sentence and fault in sentence
                place = f"{brief(fault)} in {brief(sentence)}" if is_part else brief(sentence)
                raise InputError(
                    f"line {number}: {place} is not read, and could change the group; take it "
                    "out, and list just the generators"
                )

    def _fault(self, sentence: str) -> str:
        """The terms that fail one of the four tests, or an empty string."""
        text, names = self._without_names(SYMMETRY.sub(NAMED, sentence))
        named: set[Matrix | None] = {self.names[name] for name in names}

        # 1. What can be computed
        for symmetry in SYMMETRY.finditer(sentence):
            matrix = self.names.get(symmetry[0]) or self.matrix_of(_formula(symmetry))
            if matrix is None or matrix not in self.generators:
                return symmetry[0]
            named.add(matrix)
        for count in terms.COUNT.findall(text):
            stated = terms.NUMERALS.get(count.lower()) or int(count)
            if stated and stated not in (len(self.generators), len(set(self.generators))):
                return str(count)
        text = _LIST_OF_NAMES.sub(NAMED, terms.COUNT.sub("", text))

        # 2. Terms of change
        if change := terms.CHANGE.search(text):
            return sentence.strip() if NAMED in change[0] else change[0].strip()

        # 3. Only some of the generators
        names_some = bool(named) and named != set(self.generators)
        starts_with_them = re.match(rf"\W*{NAMED}\W+[\w{NAMED}]", text)
        if names_some and (terms.OF_THE_GROUP.search(text) or not starts_with_them):
            return sentence.strip()

        # 4. Talk of the generators
        parts = [text] if names_some else terms.ORIGIN.split(text)
        about_them = " ".join(filter(terms.POINTER.search, parts))
        return next(filterfalse(terms.DESCRIPTIVE.fullmatch, re.findall(r"\w+", about_them)), "")

    def _without_names(self, text: str) -> tuple[str, list[str]]:
        """The text with a mark for each name that the file gave to a matrix, and those names."""
        text = _INITIAL.sub(_NEUTRAL, _ARTICLE.sub("the ", text))
        pieces = re.split(r"(\w+)", text)
        names = [piece for piece in pieces if piece in self.names]
        return "".join(NAMED if piece in self.names else piece for piece in pieces), names

    def _is_title(self, text: str, name: str) -> bool:
        """Whether it only calls a matrix by its name, by its number, or by one symmetry."""
        symmetries = set(map(_formula, SYMMETRY.finditer(text)))
        rest, names = self._without_names(SYMMETRY.sub(" ", text))
        if set(names) - {name} or len(symmetries) > 1:
            return False
        if "-1" in symmetries and self.matrix_of("-1") not in self.generators:
            return False  # Unlike xi and f, it has the same matrix in every basis.
        if symmetries or _letters(name):
            rest = re.sub(rf"^(?:{NAMED}|this) is |\bis\W*$", "", rest, flags=re.I)
            rest = rest if names else terms.POWER.sub(" ", rest)
        says_more = terms.PART_OF_A_TITLE.sub("", rest)
        goes_on = re.search(r"\b(?:of|by|the)\s*$", text)
        return not says_more and not goes_on


def _sentences(remarks: Sequence[Line]) -> Iterator[Line]:
    """Each has the number of its last line. A link such as "of" carries one over a line end."""
    joined: list[Line] = []
    for number, text in sorted(remarks):
        if len(text) > _LONGEST_REMARK:
            raise InputError(f"line {number}: a remark has over {_LONGEST_REMARK:,} characters")
        if _SWITCHED_OFF.fullmatch(text):
            continue
        text = " ".join(text.lstrip("#%/ ").split())
        if joined and joined[-1].number == number - 1:
            before = joined[-1].text
            is_linked = re.match(_LINK, text) or re.search(_LINK + "$", before)
            if is_linked and len(before) < _LONGEST_REMARK:
                text = f"{joined.pop().text} {text}"
        joined.append(Line(number, text))
    for number, text in joined:
        yield from (Line(number, sentence) for sentence in _END_OF_SENTENCE.split(text))


def _formula(symmetry: re.Match[str]) -> str:
    """As `--symmetry` takes it."""
    if symmetry["minus"]:
        return "-1"
    text = re.sub(r"singer|ξ|\\xi", "xi", symmetry[0].lower())
    return re.sub("frob(?:enius)?", "f", text)


def _letters(text: str) -> str:
    """Which of xi and f it names, whatever their powers."""
    formulas = " ".join(map(_formula, SYMMETRY.finditer(text)))
    return " ".join(letter for letter in ("xi", "f") if letter in formulas)
