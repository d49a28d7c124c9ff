# Imported from the OpenFAST model turbine.fst.
# SI units, angles in degrees; z points up from still water.
#
# Before relying on a result:
# - The sea states are a stand-in, the bundled hogben-north-sea diagram from one direction, for the model holds no
#   scatter diagram. Replace site.sea_states with the site's.
# - Damping and fatigue settings are assumed: 1 % of critical, 20 years, a design fatigue factor of 3, DNV curves D and
#   T, and free corrosion in the splash zone. Check structure.damping_ratio and fatigue.
#
# Assumed:
# - Members of 1 cm or less (2 here) are steps in the wall, and become girth welds.
# - Wave loads reach the moving surface by Wheeler stretching, with the coefficients from below it.
# - The tower is equivalent tubes with ElastoDyn's stiffness and total mass, for a modulus of 210 GPa and the pile's
#   diameter at its base. Its stresses and welds are estimates: put in the real cans.
# - Rotor and nacelle are one rigid body, parked.
# - Cans of a pile or a tower have girth welds at their ends, and at most 5 m apart.
#
# Left out:
# - Wind, aerodynamics and control. Until a turbine block is added, the case has waves only.
# - The simulation's own sea (WaveHs 5 m, WaveTp 9 s), with its spreading, current, stretching and second-order terms:
#   one sea state is no scatter diagram.
# - HydroDyn's axial and end loads, buoyancy factors and preload.
# - The damping of tower and substructure, which OpenFAST gives for each part alone, and ElastoDyn's switches and mode
#   shapes: the whole structure is flexible.
format: 1
name: "turbine"
structure:
  material: {youngs_modulus: 2.1e+11, poisson_ratio: 0.3, density: 7850}
  monopile:
    flooded: true
    support:
      stiffness:
        - [5.0e+9, 0, 0, 0, -3.0e+10, 0]
        - [0, 5.0e+9, 0, 3.0e+10, 0, 0]
        - [0, 0, 1.0e+10, 0, 0, 0]
        - [0, 3.0e+10, 0, 6.0e+11, 0, 0]
        - [-3.0e+10, 0, 0, 0, 6.0e+11, 0]
        - [0, 0, 0, 0, 0, 2.0e+11]
    cans:
      - {top: -15, diameter: 6.5, thickness: 0.08}
      - {top: -5, thickness: 0.07}
      - {top: 12, thickness: 0.06}
  tower:                  # equivalent tubes, on the node 'interface'
    material: {density: 8323.3}
    cans:
      - {top: 87, diameter: 6.5, top_diameter: 4, thickness: 0.04, top_thickness: 0.022}
  masses:
    interface: {mass: 80000, offset: [0, 0, -2], inertia: [500000, 500000, 900000]}  # the transition piece
    top:                  # rotor and nacelle; inertia about their own centre
      mass: 304000
      offset: [-0.3947, 0, 2]
      inertia: [3.704748e+7, 2.182637e+7, 2.302637e+7]
  beam_theory: timoshenko
  damping_ratio: 0.01     # CHECK: in every mode; include that of soil and rotor
hydrodynamics: {drag: 0.9, inertia: 2, diffraction: true}  # inertia is Cm = 1 + Ca
marine_growth:
  density: 1300
  zones:
    - {top: -2, bottom: -25, thickness: 0.05}
site:
  water_depth: 25
  water_density: 1025
  wave_direction: 0       # WaveDir: where they travel to, counter-clockwise from +x
  sea_states: hogben-north-sea  # REPLACE: a stand-in, not this site's
fatigue:                  # CHECK against the design basis
  design_life: 20         # years
  design_fatigue_factor: 3
  environments: {splash: free-corrosion}  # seawater-cp for a coating that lasts
  girth_welds: {curve: dnv-2016/D}
