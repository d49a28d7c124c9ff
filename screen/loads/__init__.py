"""The load sources. Each gives its forces, added mass and damping by frequency; `source` says how."""
