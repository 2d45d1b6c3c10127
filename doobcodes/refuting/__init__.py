"""From the solver's no to a certificate that the checker has accepted."""
