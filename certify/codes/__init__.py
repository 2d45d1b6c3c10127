"""The checks that a code is 1-perfect."""
