"""Life, health and non-life underwriting risk."""
