"""The marine-growth study: scenarios of growth, side by side."""
