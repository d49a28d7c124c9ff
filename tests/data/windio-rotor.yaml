# The made-up turbine of openfast-rotor/ in windIO 2.1, abridged to the keys that screen import reads.
windIO_version: '2.1'
name: a made-up turbine with its rotor
assembly:
  rotor_orientation: Upwind
  number_of_blades: 3
  turbulence_class: A
  rated_power: 4750000
  cut_in_wind_speed: 4
  cut_out_wind_speed: 24
components:
  blade:
    reference_axis:
      z: {grid: [0, 1], values: [0, 60]}
    outer_shape:
      chord:
        grid: &nodes [0, 0.0833, 0.1667, 0.25, 0.3333, 0.4167, 0.5, 0.5833, 0.6667, 0.75, 0.8333, 0.9167, 1]
        values: [3.5, 4, 4.5, 4.4, 4.1, 3.8, 3.5, 3.2, 2.9, 2.6, 2.3, 2, 1.2]
      twist:
        grid: *nodes
        values: [13, 13, 13, 11, 9, 7, 5.5, 4.2, 3, 2, 1.2, 0.5, 0]
      airfoils:
        - {name: cylinder, spanwise_position: 0.0833}
        - {name: wing, spanwise_position: 0.1667, configuration: [clean], weight: [1]}
    structure:
      elastic_properties:
        inertia_matrix: {grid: [0, 0.25, 0.5, 0.75, 1], mass: [600, 400, 250, 120, 20]}
        stiffness_matrix:
          grid: [0, 0.25, 0.5, 0.75, 1]
          K44: [2.0e+10, 8.0e+9, 3.0e+9, 8.0e+8, 2.0e+7]
          K55: [2.0e+10, 4.0e+9, 1.0e+9, 1.5e+8, 2.0e+6]
  hub:
    diameter: 4
    cone_angle: 3
    elastic_properties: {mass: 50000, inertia: [100000, 0, 0, 0, 0, 0], location: [0, 0, 0]}
  drivetrain:
    outer_shape: {uptilt: 5, distance_tt_hub: 2.436, overhang: 5}
    gearbox: {gear_ratio: 100}
    generator:
      elastic_properties: {inertia: [400, 0, 0]}
    elastic_properties:
      mass: 200000
      inertia: [0, 0, 1200000, 0, 0, 0]
      location: [2, 0, 2]
      spring_constant: 8.0e+8
      damping_coefficient: 6.0e+6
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
airfoils:
  - name: cylinder
    rthick: 1
    polars:
      - configuration: clean
        re_sets:
          - {re: 1.0e+6, cl: {grid: [-180, 180], values: [0, 0]}, cd: {grid: [-180, 180], values: [0.5, 0.5]}}
  - name: wing
    rthick: 0.2
    polars:
      - configuration: clean
        re_sets:
          - re: 1.0e+6
            cl:
              grid: &angles [-180, -90, -30, -14, 0, 10, 14, 20, 30, 50, 90, 180]
              values: [0, 0, -0.8, -1, 0.4, 1.4, 1.5, 1.3, 1, 0.9, 0, 0]
            cd: &drag
              grid: *angles
              values: [0.05, 1.5, 0.4, 0.03, 0.008, 0.014, 0.04, 0.2, 0.45, 1, 1.5, 0.05]
      - configuration: rough
        re_sets:
          - re: 1.0e+6
            cl:
              grid: *angles
              values: [0, 0, -0.64, -0.8, 0.32, 1.12, 1.2, 1.04, 0.8, 0.72, 0, 0]
            cd: *drag
control:
  min_rotor_speed: 6.6845
  rated_rotor_speed: 11.9366
  optimal_tsr: 7.5
  fine_pitch: 0
  min_pitch_table: {wind_speed: [4, 10, 24], min_pitch: [-1, 0, 11.46]}
  pitch_kp: {pitch_angle: [2.865, 11.46, 22.92], kp: [-7.2, -3.6, -1.8]}
  pitch_ki: {pitch_angle: [2.865, 11.46, 22.92], ki: [-1.8, -1.08, -0.72]}
  constant_power: 1
  lpf_frequency: 2.0
  lpf_damping: 0.7
  pitch_actuator_frequency: 6.0
