"""What keeps a floating hull in place: its buoyancy, its ballast and its mooring lines."""
