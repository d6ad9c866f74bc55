"""The risk margin, and its allocation."""
