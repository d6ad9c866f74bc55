"""Life policies, projected year by year."""
