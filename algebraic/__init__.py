"""Perfect codes by formula, with no search.

Start with the construction of Shi, Li, Krotov and Özbudak, for odd delta:

    construction.py   Theorem 3: the whole partition
    theorems.py       the lemmas and Theorems 1 and 2, one function each
    cosets.py         cyclotomic cosets and their matching
    plan.py           which theorem covers which cosets
    readable.py       the base sixtuples, as the proof goes
    fast.py           the same rows for large delta, with the loops in kernels.py

The other constructions are this project's own, and not peer reviewed (docs/constructions.md):

    even.py           even delta, from a cube root of 1
    recursive.py      an additive code for all admissible parameters
    product.py        a code in every Doob graph that has one, additive or not
    graphs.py         which construction answers for which graph
"""
