"""Scatter diagrams and series of sea states. `reading.read_metocean` is the way in."""
