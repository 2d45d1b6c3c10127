"""The back ends. Each runs in a child process, behind `process.Backend`."""

NAMES = ("cadical", "cpsat")
