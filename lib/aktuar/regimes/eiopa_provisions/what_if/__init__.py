"""Market moves, carried through the technical provisions."""
