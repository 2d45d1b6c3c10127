"""This package leads from a question to the solver's answer, and on to a checked certificate.

Start at `searching`, which runs the solver. It hands a code to `checking` and a no to `refuting`,
and `wording` puts either into sentences. None of those three calls back.
"""
