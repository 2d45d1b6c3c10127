"""This package presents each kind of certificate. `table.py` has one record for each kind."""
