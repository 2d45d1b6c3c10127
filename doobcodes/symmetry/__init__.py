"""Automorphism groups, equivalence and other invariants of a code."""
