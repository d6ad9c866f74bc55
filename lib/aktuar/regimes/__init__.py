"""Each set of rules, in a folder of its own."""
