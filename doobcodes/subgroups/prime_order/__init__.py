"""The method that lists the groups of prime order modulo -1, by linear algebra."""
