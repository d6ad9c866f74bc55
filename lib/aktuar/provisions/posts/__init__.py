"""The posts of the technical provisions. Their names, and those that they take, get the prefix `tp_`."""
