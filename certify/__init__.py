"""Checks and certificates, with arithmetic that the rest of the project does not share."""
