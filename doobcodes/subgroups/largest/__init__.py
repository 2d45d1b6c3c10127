"""The method that looks for the largest groups by random steps, and proves no upper bound."""
