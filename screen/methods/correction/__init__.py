"""Corrects the spectral method for quadratic drag and for the moving surface.

In the narrow-band limit a sea is a regular wave at its mean period whose height varies slowly with Rayleigh's
distribution. Such waves are run through the full load and through the linearised one. Their difference gives
two corrections, and neither has a fitted constant. The symbols are those of docs/theory/model.md.

- `sea_waves` prepares the regular waves that stand for each sea state, and `regular_response` runs them.
- `tails`: the quasi-static stress ranges have heavier tails. Each hot spot's spectrum is scaled so that its
  Rayleigh ranges do the damage of the true ones.
- `harmonics`: the load has harmonics, which reach a resonance that the waves themselves hardly excite.
"""
