"""What is ceded, and the adjustment for the reinsurers' default."""
