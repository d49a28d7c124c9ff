"""The wind in time: a turbulent field, and a rotor whose blades are stepped through it. Start at `winds.py`."""
