"""Lines that are valued from a policy file."""
