"""Our internal packages have plain names, which a user's own `solver.py` can hide."""

import sys
from importlib.util import find_spec
from pathlib import Path


def check_not_shadowed() -> None:
    """Stop with a clear message if another module has the name of one of our packages."""
    root = Path(__file__).resolve().parents[1]
    for name in ("doobcore", "algebraic", "solver", "certify"):
        loaded = sys.modules.get(name)
        spec = None if loaded else find_spec(name)
        origin = getattr(loaded, "__file__", None) if loaded else spec and spec.origin
        if origin and Path(origin).resolve() == root / name / "__init__.py":
            continue
        folders = spec and spec.submodule_search_locations
        message = (
            f"{origin or ', '.join(folders or ['another module'])} shadows the package `{name}` "
            "of doobcodes; rename it, or run from another folder"
        )
        if Path(sys.argv[0]).stem == "doob" or sys.orig_argv[1:3] == ["-m", "doobcodes"]:
            print(f"doob: error: {message}", file=sys.stderr)  # A traceback would exit 1: "no".
            if "--json" in sys.argv:
                import json

                print(json.dumps({"status": "error", "message": message}))
            raise SystemExit(2)
        raise ImportError(message)
