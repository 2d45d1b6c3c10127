"""Text and strict JSON, from bytes and back."""

import json
import re
from typing import Any

import numpy as np

from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath, read_bytes

MAX_NESTING = 16

_DOCUMENTS = (b"%PDF-", b"{\\rtf", b"\xd0\xcf\x11\xe0")
"""PDF, rich text and older Office files start so. Other binary files show by a zero byte."""
_CODE_FORMATS = ("doob-partition", "doob-product-code")
_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')


def decode_text(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, marked or not, and normalise line ends.

    A byte of any other encoding becomes U+FFFD, which can only spoil a comment or cause an error.
    """
    text = data.decode(json.detect_encoding(data), errors="replace")
    if "\0" in text or data.startswith(_DOCUMENTS):
        raise InputError(
            "this is no plain text, and Excel, PDF, pickles and compressed files are not read; "
            "save the data as text or CSV, or with numpy.save"
        )
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):  # Markdown
        text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    if not text.strip():
        raise InputError("the file is empty")
    return text


def check_nesting(text: str) -> None:
    marks = np.frombuffer(re.sub(r"[^\[\]{}]+", "", text).encode(), np.uint8)
    steps = np.where((marks == ord("[")) | (marks == ord("{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise InputError(f"brackets nest deeper than the limit of {MAX_NESTING}")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the field {brief(key)} is given twice")
        result[key] = value
    return result


def parse_json(text: str) -> Any:
    """Parse JSON. Repeated keys are refused, since readers disagree on which one counts."""
    check_nesting(_JSON_STRING.sub("", text))
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits") from None


def read_json(path: StrPath) -> Any:
    return parse_json(decode_text(read_bytes(path)))


def require_header(document: Any, name: str) -> dict[str, Any]:
    """Check the `format` and `version` fields that each of our JSON files starts with."""
    if not isinstance(document, dict):
        raise InputError(f'expected a JSON object with "format": "{name}"')
    if name == "doob-certificate" and document.get("format") in _CODE_FORMATS:
        raise InputError("this is a code, not a certificate; `doob certify FILE -o NEW` makes one")
    if document.get("format") != name:
        raise InputError(f'"format" is {brief(document.get("format"))}, expected "{name}"')
    version = document.get("version")
    if type(version) is not int or version != 1:
        raise InputError(f'"version" is {brief(version)}; this release reads version 1')
    return document


def json_bytes(document: Any) -> bytes:
    """Write JSON with one field a line and each list on a single line."""

    def layout(value: Any, indent: str) -> str:
        if not isinstance(value, dict) or not value:
            return json.dumps(value)
        inner = indent + " "
        fields = (f"{inner}{json.dumps(key)}: {layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"

    return (layout(document, "") + "\n").encode()
