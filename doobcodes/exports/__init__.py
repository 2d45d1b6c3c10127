"""This package writes matrices for other systems, and certificates for Coq."""
