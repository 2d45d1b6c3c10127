"""Which groups admit a code: candidates from GAP, a search for each, and the lattice they form."""
