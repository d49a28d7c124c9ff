"""The validator's tables, figures and pages."""
