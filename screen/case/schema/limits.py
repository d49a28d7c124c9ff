"""The largest case that is accepted. Each limit is far above real use, and guards time and memory."""

MOST_BYTES = 5_000_000
MOST_VALUES = 500_000
"""With every YAML alias expanded."""
MOST_NESTING = 30
MOST_MEMBERS = 20_000
MOST_ELEMENTS = 100_000
MOST_SEA_STATES = 20_000
MOST_DIRECTIONS = 360
