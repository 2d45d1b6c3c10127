"""Blocks in the paper's notation: ξ^i(1 + 2ξ^j), and the cyclotomic coset of j."""
