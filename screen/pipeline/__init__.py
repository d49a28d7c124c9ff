"""Joins the steps of an analysis, none of which knows of the next: prepare, solve at a design, apply a method."""
