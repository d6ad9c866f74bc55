"""The provisions, and their best estimate."""
