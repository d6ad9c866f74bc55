"""A case as a workbook to fill in, and a new case from an old one."""
