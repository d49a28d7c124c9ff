"""Wave and current loads on slender tubes, by the equation of Morison et al. (1950)."""
