# A 10 MW turbine on a 151 m lattice tower in 60 m of water: a reconstruction of Fevåg's (2012) model.
#
# From Fevåg (2012): the height, the depth, four legs on single piles, the three lowest bays, the ranges of the tubes
# under water, the rotor's speeds, Morison's coefficients, and the wind and sea state.
# Tuned to her frequencies: the width at the seabed, the tubes within those ranges, and the rotary inertia on top, which
# is far below a rigid rotor's because her blades are flexible. Matching her frequencies is therefore no validation.
# Assumed: all else, such as the upper bays, top mass, rotor diameter, thrust, piles, soil, damping and S-N curves.
# One sea state, at the peak of the thrust, lasts the whole life. So the lives are short: read only their changes.
# SI units, angles in degrees; z points up from still water.
format: 1
name: 10 MW lattice tower
structure:
  sections:
    leg-low: {diameter: 0.95, thickness: 0.050}
    leg-high: {diameter: 0.95, thickness: 0.050}
    brace-1: {diameter: 0.50, thickness: 0.030}
    brace-2: {diameter: 0.50, thickness: 0.030}
    brace-3: {diameter: 0.50, thickness: 0.030}
    brace-high: {diameter: 0.50, thickness: 0.028}
    pile: {diameter: 2.2, thickness: 0.050}
  jacket:                  # legs A to D; A0 is on the lowest level, AB1 is the X of bay 1
    legs: 4
    bottom: -60
    top: 91
    bottom_width: 19.5
    top_width: 4
    levels: [-59.5, -36, -15, 2, 17.5, 31.2, 43.2, 53.8, 63.1, 71.3, 78.5, 84.9, 90.5]
    leg_sections: [leg-low, leg-low, leg-low, leg-high, leg-high, leg-high,
                   leg-high, leg-high, leg-high, leg-high, leg-high, leg-high]
    brace_sections: [brace-1, brace-2, brace-3, brace-high, brace-high, brace-high,
                     brace-high, brace-high, brace-high, brace-high, brace-high, brace-high]
    piles: [{penetration: 40, section: pile}]
    flooded_legs: true
  masses:
    interface: {mass: 650000, offset: [0, 0, 2.5], inertia: [1.0e7, 1.0e7, 8.0e6]}
  damping_ratio: 0.01
turbine:
  node: interface
  hub_height: 93.5
  rotor_diameter: 141
  operating_table:
    - {wind_speed: 4, rpm: 5.54, thrust: 1.2e5}
    - {wind_speed: 5.4, rpm: 5.54, thrust: 2.1e5}
    - {wind_speed: 7, rpm: 7.24, thrust: 3.5e5}
    - {wind_speed: 9, rpm: 9.30, thrust: 5.8e5}
    - {wind_speed: 11, rpm: 11.37, thrust: 8.7e5}
    - {wind_speed: 13, rpm: 13.44, thrust: 1.21e6}
    - {wind_speed: 15, rpm: 13.44, thrust: 8.8e5}
    - {wind_speed: 18, rpm: 13.44, thrust: 7.0e5}
    - {wind_speed: 21, rpm: 13.44, thrust: 6.0e5}
    - {wind_speed: 25, rpm: 13.44, thrust: 5.3e5}
hydrodynamics: {drag: 1.0, inertia: 2.0}
marine_growth:
  density: 1325
  zones:
    - {top: 2, bottom: -60, thickness: 0}   # her three lowest bays; clean, as in her reference case
  scenarios:               # for 'screen growth': her cases, and two that change over the years
    FL50: 0.05             # a thickness over the full length of the zone
    FL100: 0.10
    FL150: 0.15
    FL200: 0.20
    SEC3: [{top: 2, bottom: -15, thickness: 0.1}]     # by bay
    SEC2+3: [{top: 2, bottom: -36, thickness: 0.1}]
    SEC1+2: [{top: -15, bottom: -60, thickness: 0.1}]
    SEC1: [{top: -36, bottom: -60, thickness: 0.1}]
    NORSOK: norsok         # bundled profiles
    MD: md
    OUB: oub
    OLB: olb
    FL100 mass: {growth: 0.10, effect: mass}
    FL100 diameter: {growth: 0.10, effect: diameter}
    FL200 mass: {growth: 0.20, effect: mass}
    FL200 diameter: {growth: 0.20, effect: diameter}
    MD growing: {growth: md, build_up: 4}             # years
    MD cleaned: {growth: md, build_up: 4, cleaning: {depth: 15, interval: 4}}
site:
  water_depth: 60
  sea_states: [{hs: 4, tp: 9, wind_speed: 13, probability: 1}]
  wind: {turbulence: 0.16, shear: 0.14}
  soil:
    - {depth: 40, sand: {friction_angle: 35}, axial_stiffness: [0, 1.0e8]}
