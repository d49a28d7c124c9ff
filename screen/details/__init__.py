"""Welds and joints: from the forces at member ends to the stress at each hot spot."""
