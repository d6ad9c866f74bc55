"""A what-if: trades and market moves, carried through the balance sheet."""
