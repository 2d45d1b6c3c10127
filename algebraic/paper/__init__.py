"""The construction of Shi, Li, Krotov and Özbudak, for odd delta. Read it in this order:

theorems.py       the lemmas and Theorems 1 and 2, one function each
cosets.py         cyclotomic cosets, and which theorem covers which
construction.py   Theorem 3: the whole partition
fast.py           the same rows for large delta, with the loops in kernels.py
"""
