"""The `doob` command: a thin layer over the public API."""
