"""The checker's own arithmetic, which the rest of the project does not share."""
