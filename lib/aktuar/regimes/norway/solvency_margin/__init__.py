"""The solvency margin."""
