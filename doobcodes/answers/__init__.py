"""From a question to the solver's answer, and from that answer to a checked certificate."""
