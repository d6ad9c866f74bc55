"""Methods that belong to no country."""
