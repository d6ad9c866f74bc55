"""Solvency II's standard formula for a solo insurer."""
