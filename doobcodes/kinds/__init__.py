"""What we say of each kind of certificate. `table.py` has one record a kind."""
