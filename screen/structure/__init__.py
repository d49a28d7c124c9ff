"""Mesh, elements, soil and the modal basis."""
