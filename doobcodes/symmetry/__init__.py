"""The group of one code, equivalence, and classes of codes."""
