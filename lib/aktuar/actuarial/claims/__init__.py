"""Triangles, and the chain ladder."""
