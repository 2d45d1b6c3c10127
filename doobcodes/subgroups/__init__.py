"""The groups that admit a code in a graph.

A method proposes groups, and `climb` has a search decide each of them. The three methods are in
the folders `every`, `prime_order` and `largest`. `listing` and `diagram` set out the answers.
"""
