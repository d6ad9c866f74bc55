"""The tables, charts and sliders of the Norwegian chapters."""
