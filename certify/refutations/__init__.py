"""The checks that no code exists."""
