"""Check and generator matrices, written for other systems."""
