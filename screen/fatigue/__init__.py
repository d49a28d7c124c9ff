"""S-N curves, stress concentration, hot spots and damage estimators."""
