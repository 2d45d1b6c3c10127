"""What `crosscheck` tests besides the certificates, and the tables that it writes."""
