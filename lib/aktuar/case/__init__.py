"""Reads and checks a case."""

from aktuar.case.loading import Case, load_case

__all__ = ["Case", "load_case"]
