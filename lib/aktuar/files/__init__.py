"""From a file's bytes to checked values and tables. Nothing here knows a rule or a case."""
