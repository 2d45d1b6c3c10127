"""The content of the report on each kind of certificate."""

import shlex
from collections.abc import Callable

from certify.verification import Verified
from doobcodes.reports.code import code_content
from doobcodes.reports.content import Content
from doobcodes.reports.refutation import no_cyclic_content, refutation_content

_CONTENTS: dict[str, Callable[[Verified], Content]] = {
    "partition": code_content,
    "check-matrix": code_content,
    "cyclic": code_content,
    "no-cyclic": no_cyclic_content,
    "impossible": refutation_content,
}
_ALWAYS_TRUSTED = "That leaves to be trusted: the verifier that you run, Python and the machine."


def content_of(found: Verified, file_name: str) -> Content:
    content = _CONTENTS[found.kind](found)
    name = shlex.quote(f"./{file_name}" if file_name.startswith("-") else file_name)
    content.trusted = f"{_ALWAYS_TRUSTED} {content.trusted}".strip()
    content.commands = [
        f"doob verify {name}",
        f"doob verifier --for {name} -o verifier.py",
        f"python3 -I verifier.py {name}",
    ]
    return content
