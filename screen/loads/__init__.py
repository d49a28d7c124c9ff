"""Wave loads on slender members."""
