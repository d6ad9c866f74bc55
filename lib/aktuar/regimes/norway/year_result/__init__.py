"""Each year's result, and its allocation."""
