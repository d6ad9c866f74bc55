"""What-ifs: many scenarios at once, reverse stress, and the sensitivities of the report."""
