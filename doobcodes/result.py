"""The answer that every question gets, from the API and from the command alike."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NoReturn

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


@dataclass(frozen=True, eq=False)
class Result:
    """`status` is the answer and `message` explains it. `result["name"]` gives the other fields
    that `--json` prints."""

    status: str
    message: str
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    partitions: "tuple[Partition, ...]" = field(default=(), repr=False)
    certificate: "Certificate | None" = field(default=None, repr=False)

    def __getitem__(self, name: str) -> Any:
        return self.details[name]

    def __bool__(self) -> NoReturn:
        raise TypeError("a Result can be yes, no or unknown: compare its `status`")

    def __str__(self) -> str:
        return f"{self.status}: {self.message}"
