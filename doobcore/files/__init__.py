"""Our own file formats (docs/formats.md)."""
