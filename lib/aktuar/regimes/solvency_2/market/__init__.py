"""Market risk, derived from the asset list and the provisions."""
