"""The hybrid strategy: a back end covers the constrained items, and a local search the rest."""
