"""windIO turbine files, versions 1 and 2."""
