"""The groups that admit a code in a graph.

A method proposes groups, and `climb` has a search decide each of them. The methods are in the
folders `every`, `family`, `prime_order` and `largest`. `listing` and `diagram` set out the answers.
"""
