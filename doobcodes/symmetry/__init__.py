"""This package finds the group of one code, decides equivalence, and classifies codes."""
