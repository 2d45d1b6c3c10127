"""Arithmetic in the field, the ring and the module. `certify` uses none of it."""
