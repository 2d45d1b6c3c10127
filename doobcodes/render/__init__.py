"""How answers look: as HTML, LaTeX, SVG, tables and progress bars."""
