"""The search as an exact cover: its model, its clauses, and the ways to solve or count it."""
