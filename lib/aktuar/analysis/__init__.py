"""Questions about a calculated case: scenarios, reverse stress, attribution and verification."""
