"""Matrices, groups and polynomials as people paste them (docs/input.md).

The reader accepts what it fully understands, and refuses the rest. It knows notation, and no
language. A text passes through these steps:

1. `spelling` undoes what a screen did to it, and takes out the comments.
2. `document` cuts it into statements. Each is a row of a table (`tables`, `latex`), an expression
   (`expressions`), a title above the data (`titles`), or an error.
3. `matrix` and `group` require that the values found make one matrix or one group.

Polynomials and symmetries such as xi^3 are sums of products, which `terms` parses.
"""
