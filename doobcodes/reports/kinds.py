"""The content of the report on each kind of certificate."""

import shlex
from collections.abc import Callable

from certify.verification import Verified
from doobcodes.reports.code import code_content
from doobcodes.reports.content import Content
from doobcodes.reports.no_code import no_code_content
from doobcodes.reports.product import product_content
from doobcodes.reports.refutation import no_cyclic_content, reasoned_content, refutation_content

_CONTENTS: dict[str, Callable[[Verified], Content]] = {
    "partition": code_content,
    "check-matrix": code_content,
    "cyclic": code_content,
    "no-cyclic": no_cyclic_content,
    "impossible": refutation_content,
    "impossible-local": reasoned_content,
    "impossible-count": reasoned_content,
    "product": product_content,
    "no-code": no_code_content,
    "no-additive-code": no_code_content,
}
_WRITTEN_PROOFS = ("no-cyclic", "product", "no-code", "no-additive-code")
"""The kinds whose verifier checks only the facts that a written argument starts from."""


def content_of(found: Verified, file_name: str) -> Content:
    content = _CONTENTS[found.kind](found)
    name = shlex.quote(f"./{file_name}" if file_name.startswith("-") else file_name)
    content.trusted = (
        "That leaves to be trusted: the verifier that you run, Python and the machine."
    )
    if found.kind in _WRITTEN_PROOFS:
        content.trusted += (
            " The verifier checks the numbers. The argument is our own, and not peer reviewed."
        )
    content.commands = [
        f"doob verify {name}",
        f"doob verifier --for {name} -o verifier.py",
        f"python3 -I verifier.py {name}",
    ]
    return content
