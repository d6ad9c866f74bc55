"""Reads an asset list, and the reports of the funds in it."""
