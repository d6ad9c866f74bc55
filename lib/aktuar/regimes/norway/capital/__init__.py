"""The total requirement, and the capital that meets it."""
