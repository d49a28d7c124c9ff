"""The tables, the page and the mesh file of ``screen scf``."""
