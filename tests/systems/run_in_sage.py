"""Run api.sage in the Sage that `pip install passagemath-modules passagemath-repl` gives."""

from pathlib import Path

import passagemath_modules
from sage.repl.load import load
from sage.repl.user_globals import set_globals

names = dict(vars(passagemath_modules))
set_globals(names)
load(str(Path(__file__).with_name("api.sage")), names)
