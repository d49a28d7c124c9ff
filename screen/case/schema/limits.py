"""The largest case that is accepted. Each limit is far above real use, and guards time and memory."""

MOST_BYTES = 5_000_000
MOST_VALUES = 500_000
"""With every YAML alias expanded."""
MOST_NESTING = 30
MOST_MEMBERS = 20_000
MOST_ELEMENTS = 100_000
MOST_SEA_STATES = 20_000
MOST_DIRECTIONS = 360
MOST_CONDITIONS = 200_000
"""Sea states, each counted for every direction and misalignment, and for the working and the idling rotor."""
MOST_DETAIL_CONDITIONS = 9_000_000
"""Those, times the welds and joints."""
