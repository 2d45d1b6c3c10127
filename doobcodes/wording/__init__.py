"""Claims, questions and reasons in plain words."""
