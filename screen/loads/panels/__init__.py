"""Potential flow around the columns of a floating hull, by the panel method."""
