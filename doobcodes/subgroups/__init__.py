"""The groups that admit a code in a graph: candidates from GAP, and a search for each."""
