# NREL 5 MW turbine on the OC4 DeepCwind semi-submersible in 200 m of water; waves only.
#
# Hull and moorings: Robertson et al. (2014), with the figures of its OpenFAST model (NREL, Apache-2.0).
# The sea and the fatigue settings are this example's own.
# SI units, angles in degrees; z points up from still water.
format: 1
name: OC4 semi-submersible
structure:
  material: {youngs_modulus: 2.1e11, poisson_ratio: 0.3, density: 7850}
  sections:
    main: {diameter: 6.5, thickness: 0.03}
    base: {diameter: 24, thickness: 0.06}
    upper: {diameter: 12, thickness: 0.06}
    upper-delta: {diameter: 1.6, thickness: 0.0175}
    lower-delta: {diameter: 1.6, thickness: 0.0175}
    upper-y: {diameter: 1.6, thickness: 0.0175}
    lower-y: {diameter: 1.6, thickness: 0.0175}
    cross: {diameter: 1.6, thickness: 0.0175}
  hull:
    tower_on: main
    columns:
      main:
        position: [0, 0]
        bottom: -20
        parts: [{top: 10, section: main}]
        plates: [{elevation: -20, thickness: 0.03}]
        keel_drag: 0
      col1: &outer
        position: [14.43376, 25]
        bottom: -20
        parts: [{top: -14, section: base}, {top: 12, section: upper}]
        plates: [{elevation: -20, thickness: 0.06}, {elevation: -14, thickness: 0.06}, {elevation: 12, thickness: 0.06}]
        ballast:           # sea water; 'level' is filled to whatever holds the draft
          - {bottom: -19.94, top: -14.89}
          - {bottom: -14, top: level}
        keel_drag: 4.8
      col2: {<<: *outer, position: [-28.86751, 0]}
      col3: {<<: *outer, position: [14.43376, -25]}
    braces:                # each runs from the wall of one column to that of another
      upper-delta-1: {ends: [{column: col1, elevation: 10}, {column: col2, elevation: 10}], section: upper-delta}
      upper-delta-2: {ends: [{column: col2, elevation: 10}, {column: col3, elevation: 10}], section: upper-delta}
      upper-delta-3: {ends: [{column: col3, elevation: 10}, {column: col1, elevation: 10}], section: upper-delta}
      lower-delta-1: {ends: [{column: col1, elevation: -17}, {column: col2, elevation: -17}], section: lower-delta}
      lower-delta-2: {ends: [{column: col2, elevation: -17}, {column: col3, elevation: -17}], section: lower-delta}
      lower-delta-3: {ends: [{column: col3, elevation: -17}, {column: col1, elevation: -17}], section: lower-delta}
      upper-y-1: {ends: [{column: main, elevation: 10}, {column: col1, elevation: 10}], section: upper-y}
      upper-y-2: {ends: [{column: main, elevation: 10}, {column: col2, elevation: 10}], section: upper-y}
      upper-y-3: {ends: [{column: main, elevation: 10}, {column: col3, elevation: 10}], section: upper-y}
      lower-y-1: {ends: [{column: main, elevation: -17}, {column: col1, elevation: -17}], section: lower-y}
      lower-y-2: {ends: [{column: main, elevation: -17}, {column: col2, elevation: -17}], section: lower-y}
      lower-y-3: {ends: [{column: main, elevation: -17}, {column: col3, elevation: -17}], section: lower-y}
      cross-1: {ends: [{column: main, elevation: -16.2}, {column: col1, elevation: 9.13}], section: cross}
      cross-2: {ends: [{column: main, elevation: -16.2}, {column: col2, elevation: 9.13}], section: cross}
      cross-3: {ends: [{column: main, elevation: -16.2}, {column: col3, elevation: 9.13}], section: cross}
    moorings:              # chain; the diameter is that of a rod of the same volume, and the stiffness is EA
      line-1: &chain
        {fairlead: [20.434, 35.393, -14], anchor: [418.8, 725.383], length: 835.35, mass: 113.35, diameter: 0.0766, stiffness: 7.536e8}
      line-2: {<<: *chain, fairlead: [-40.868, 0, -14], anchor: [-837.6, 0]}
      line-3: {<<: *chain, fairlead: [20.434, -35.393, -14], anchor: [418.8, -725.383]}
  tower:
    material: {density: 8500}   # raised to allow for paint, bolts, welds and flanges
    weld_spacing: 8
    cans:
      - {top: 87.6, diameter: 6.5, top_diameter: 3.87, thickness: 0.027, top_thickness: 0.019}
  masses:
    top:                   # rotor and nacelle as one rigid body; inertia about its own centre
      mass: 349390
      offset: [-0.408, 0, 1.966]
      inertia: [[3.839e7, 0, -1.290e6], [0, 2.336e7, 0], [-1.290e6, 0, 2.521e7]]
  damping_ratio: 0.01
hydrodynamics: {drag: 0.63, inertia: 1.63}   # the columns take only the drag; their other loads come from panels
marine_growth:
  zones:                   # clean, as in OC4; give a thickness to foul it
    - {top: 0, bottom: -20, thickness: 0.0}
site:
  water_depth: 200
  water_density: 1025
  sea_states: hogben-north-sea
  gamma: 3.3
  wave_direction: 0        # where the waves travel to, counter-clockwise from +x
fatigue:
  design_life: 20          # years
  design_fatigue_factor: {atmospheric: 1, splash: 2, submerged: 2, buried: 3}
  environments: {splash: seawater-cp}
  girth_welds: {curve: dnv-2016/D}
  joints:
    curve: dnv-2016/T
    scf_on_columns: 3      # at every brace end, as for a stiffened joint; fatigue.points takes a shell model's factors
