"""Readers and writers of input: partitions, matrices, groups and polynomials."""
