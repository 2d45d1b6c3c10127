"""This package has the tests that `crosscheck` makes besides certifying, and its tables."""
