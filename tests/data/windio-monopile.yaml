# The made-up turbine of openfast-monopile/ in windIO 2, abridged to the keys that screen import reads.
windIO_version: '2.0'
name: a made-up turbine on a monopile
assembly: {rotor_orientation: Upwind, number_of_blades: 3, lifetime: 25}
components:
  blade:
    reference_axis:
      z: {grid: [0, 1], values: [0, 60]}
    structure:
      elastic_properties:
        inertia_matrix: {grid: [0, 1], mass: [600, 0]}
  hub:
    diameter: 4
    cone_angle: 0
    elastic_properties: {mass: 50000, inertia: [100000, 0, 0, 0, 0, 0], location: [0, 0, 0]}
  drivetrain:
    outer_shape: {uptilt: 0, distance_tt_hub: 2, overhang: 5}
    elastic_properties: {mass: 200000, inertia: [0, 0, 1200000, 0, 0, 0], location: [2, 0, 2]}
  tower:
    reference_axis:
      x: &upright {grid: [0, 1], values: [0, 0]}
      y: *upright
      z: {grid: [0, 1], values: [12, 87]}
    outer_shape:
      outer_diameter: {grid: [0, 1], values: [6.5, 4.0]}
    structure:
      outfitting_factor: 1.0573248
      layers:
        - {name: wall, material: steel, thickness: {grid: [0, 1], values: [0.040, 0.022]}}
  monopile:
    transition_piece_mass: 80000
    reference_axis:
      z: {grid: [0, 1], values: [-38, 12]}
    outer_shape:
      outer_diameter: {grid: [0, 1], values: [6.5, 6.5]}
    structure:
      layers:
        - name: wall
          material: steel
          thickness:
            grid: [0, 0.46, 0.46002, 0.66, 0.66002, 1]
            values: [0.08, 0.08, 0.07, 0.07, 0.06, 0.06]
materials:
  - {name: steel, orth: 0, rho: 7850, E: 2.1e+11, nu: 0.3}
