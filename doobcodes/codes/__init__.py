"""Using a code: the order of its coordinates, encoding, decoding, words as text."""
