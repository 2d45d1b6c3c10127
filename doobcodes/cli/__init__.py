"""The `doob` command is a thin layer over the public API."""
