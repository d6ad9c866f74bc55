"""The two requirements, and the own funds that cover them."""
