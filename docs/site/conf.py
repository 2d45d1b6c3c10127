"""Sphinx's settings for `make docs`. The source folder is the repository itself."""

import os
import sys
from pathlib import Path

import doobcodes

sys.path.insert(0, str(Path(__file__).parent))
os.environ["PYTHON_COLORS"] = "0"  # From Python 3.14 on, argparse colours its usage.

project = "doobcodes"
release = doobcodes.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "manual"]

root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/**", "results/**"]
exclude_patterns = [".*", "build", "site"]
smartquotes = False  # They would spoil n'' and --flags.
highlight_language = "none"

myst_enable_extensions = ["deflist", "dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 6

default_role = "literal"  # Docstrings quote code with single backticks.
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The aliases expand to unions of several lines.
napoleon_use_ivar = True
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"doobcodes {release}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
