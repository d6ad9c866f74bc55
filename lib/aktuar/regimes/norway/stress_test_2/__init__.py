"""Stress test II, at book values."""
