"""`verifier_source`: the stand-alone verifier as text."""

from importlib import resources


def verifier_source() -> str:
    """The stand-alone verifier: one Python file that needs only the standard library."""
    return resources.files("certify").joinpath("standalone.py").read_text(encoding="utf-8")
