"""Construct perfect codes by formula, with no search. `methods.py` lists the constructions.

The package `paper` has the construction of the paper. The others are this project's own, and are
not peer reviewed (docs/mathematics.md).
"""
