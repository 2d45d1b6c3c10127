"""Reading matrices over Z4 as people keep them. docs/formats.md lists the forms."""
