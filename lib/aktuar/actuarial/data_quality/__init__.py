"""The checks of the data that every regime has. A slipped digit or a forgotten file shows here."""
