"""Life and health risk."""
