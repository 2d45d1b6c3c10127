"""The orbits of a group on the nonzero elements, and the blocks that a question admits."""
