"""The names under which two callers still reach the lists of codes in code_json.py."""

from doobcore.files.code_json import CLASSES_FORMAT as FORMAT
from doobcore.files.code_json import class_in, classes_bytes

__all__ = ["FORMAT", "class_in", "classes_bytes"]
