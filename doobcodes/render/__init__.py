"""This package presents answers as HTML, LaTeX, SVG, tables and progress bars."""
