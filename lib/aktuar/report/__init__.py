"""Runs the chapters of a case, and assembles its report."""

from aktuar.report.run import FORMATS, Progress, write_comparison, write_report

__all__ = ["FORMATS", "Progress", "write_comparison", "write_report"]
