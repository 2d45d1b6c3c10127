"""Other people's text: matrices, groups and polynomials as they are pasted (docs/input.md)."""
