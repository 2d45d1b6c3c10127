"""From whatever the user gave to a question, a code or a certificate."""
