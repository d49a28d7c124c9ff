"""`scf`: the influence factors of a joint, from its shell model."""
