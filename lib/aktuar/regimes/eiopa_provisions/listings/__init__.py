"""The tables and charts of the chapters on technical provisions."""
