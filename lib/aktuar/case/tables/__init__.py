"""The tables that a case names."""
