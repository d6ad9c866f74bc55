"""What the checks of a Norwegian case's data are given, and those that belong to no single topic."""
