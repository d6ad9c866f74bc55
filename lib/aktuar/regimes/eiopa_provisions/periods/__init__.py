"""The change since the previous period, and the roll-forward."""
