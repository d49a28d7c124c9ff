# Imported from the windIO model windio-monopile.yaml.
# SI units, angles in degrees; z points up from still water.
#
# Before relying on a result:
# - The pile is clamped at the mudline, which is too stiff: windIO has no soil layers, so the 13 m below it are left
#   out. Add structure.monopile.penetration and site.soil, or a support stiffness.
# - The sea states are a stand-in, the bundled hogben-north-sea diagram from one direction, for the model holds no
#   scatter diagram. Replace site.sea_states with the site's.
# - Damping and fatigue settings are assumed: 1 % of critical, a design fatigue factor of 3, DNV curves D and T, and
#   free corrosion in the splash zone. Check structure.damping_ratio and fatigue.
#
# Assumed:
# - The transition piece is a point mass on top of the pile.
# - The pile is flooded and free of growth, with Cd = 1, Cm = 2 and MacCamy-Fuchs diffraction.
# - Rotor and nacelle are one rigid body, with straight blades and without the parts' products of inertia.
# - Sizes run linearly between grid points. Two points within 1 cm are a step at a girth weld.
# - Cans of a pile or a tower have girth welds at their ends, and at most 5 m apart.
#
# Left out:
# - Wind, aerodynamics, control and the file's damping: the case has waves only.
format: 1
name: "windio-monopile"
structure:
  material: {youngs_modulus: 2.1e+11, poisson_ratio: 0.3, density: 7850}  # the density includes the outfitting factor
  monopile:               # clamped at the mudline
    flooded: true
    cans:
      - {top: -15, diameter: 6.5, thickness: 0.08}
      - {top: -5, thickness: 0.07}
      - {top: 12, thickness: 0.06}
  tower:
    material: {density: 8300}
    cans:
      - {top: 87, diameter: 6.5, top_diameter: 4, thickness: 0.04, top_thickness: 0.022}
  masses:
    interface: {mass: 80000}
    top:                  # rotor and nacelle; inertia about their own centre
      mass: 304000
      offset: [-0.3947, 0, 2]
      inertia: [3.703646e+7, 2.182086e+7, 2.302086e+7]
  damping_ratio: 0.01     # CHECK: in every mode; include that of soil and rotor
hydrodynamics: {drag: 1, inertia: 2, diffraction: true}
site:
  water_depth: 25
  water_density: 1025
  sea_states: hogben-north-sea  # REPLACE: a stand-in, not this site's
fatigue:                  # CHECK against the design basis
  design_life: 25         # years
  design_fatigue_factor: 3
  environments: {splash: free-corrosion}  # seawater-cp for a coating that lasts
  girth_welds: {curve: dnv-2016/D}
