"""A floating hull in time: the memory of its radiated waves, its quadratic drag, and its non-linear moorings."""
