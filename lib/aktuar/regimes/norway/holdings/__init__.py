"""From an asset list to the figures that a case would otherwise type."""
