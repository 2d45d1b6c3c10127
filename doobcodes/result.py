"""Every question is answered with a `Result`, in Python and on the command line alike."""

from collections.abc import Iterator, KeysView
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NoReturn

from doobcodes.render.html import fill

if TYPE_CHECKING:
    from certify.certificate import Certificate
    from doobcore.partition import Partition

EXIT_CODES = {
    **dict.fromkeys(
        ("built", "found", "valid", "verified", "counted", "equivalent", "agree", "done"), 0
    ),
    **dict.fromkeys(("invalid", "impossible", "rejected", "inequivalent", "not-codeword"), 1),
    "error": 2,
    "unknown": 3,
    "internal-error": 70,
    "interrupted": 130,
}


_REPR_CHARACTERS = 200
"""A repr shows at most this many characters of the message's first line."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A result holds the answer to a question, as the command gives it.

    It is no truth value, because "impossible" and "unknown" must not both be false.

    Attributes:
        status: The answer in one word, such as `found`, `impossible` or `unknown`.
        message: The answer in sentences.
        details: The other fields that `--json` prints. `result["name"]` reads one.
        partitions: The partitions that were found, if any.
        certificate: The evidence for the answer, if it has any.

    Example:
        >>> from doobcodes import search
        >>> result = search("D(7,0+7)")
        >>> result.status, "claims" in result, result["claims"]["m"]
        ('found', True, 7)
    """

    status: str
    message: str
    details: dict[str, Any] = field(default_factory=dict)
    partitions: "tuple[Partition, ...]" = ()
    certificate: "Certificate | None" = None

    def __post_init__(self) -> None:
        if self.partitions:
            from doobcodes.codes.partition import public_partition

            vars(self)["partitions"] = tuple(map(public_partition, self.partitions))  # Frozen.

    def __getitem__(self, name: str) -> Any:
        return self.details[name]

    def __contains__(self, name: object) -> bool:
        return name in self.details

    def __iter__(self) -> Iterator[str]:
        return iter(self.details)

    def keys(self) -> KeysView[str]:
        """Return the names of the fields, so that `dict(result)` works."""
        return self.details.keys()

    def __bool__(self) -> NoReturn:
        raise TypeError("a Result can be yes, no or unknown: compare its `status`")

    def __str__(self) -> str:
        return f"{self.status}: {self.message}"

    def __repr__(self) -> str:
        headline = self.message.partition("\n")[0]
        if len(headline) > _REPR_CHARACTERS:
            headline = headline[:_REPR_CHARACTERS] + "..."
        return f"<Result {self.status}: {headline}>"

    def _repr_html_(self) -> str:
        notes = [f"note: {note}" for note in self.details.get("notes", [])]
        return fill("notebook.html", title=self.status, text="\n".join([self.message, *notes]))


def with_notes(result: Result, notes: list[str]) -> Result:
    """Return the result with more notes after its own."""
    if not notes:
        return result
    all_notes = [*result.details.get("notes", []), *notes]
    return replace(result, details=result.details | {"notes": all_notes})
