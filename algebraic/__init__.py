"""Perfect codes by formula, with no search. `methods.py` has the table of all constructions.

`paper` is the paper's. The others are this project's own, and not peer reviewed
(docs/mathematics.md).
"""
