"""A verified certificate as an HTML page and a LaTeX fragment."""
