"""The best estimate of each line."""
