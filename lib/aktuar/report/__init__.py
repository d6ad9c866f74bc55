"""Runs the chapters of a case, and assembles its report."""

from aktuar.report.run import Progress, write_comparison, write_report

__all__ = ["Progress", "write_comparison", "write_report"]
