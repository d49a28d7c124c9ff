"""The wind in time: a turbulent field, and a rotor whose blades are stepped through it. Start at `winds.py`.

Numba renews a compiled function only when its own file changes, and not when one that it calls does. So after editing
a `*_loops.py`, delete the `__pycache__` folders here and one level up.
"""
