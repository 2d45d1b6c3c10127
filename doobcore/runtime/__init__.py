"""Errors, limits, atomic files and child processes."""
