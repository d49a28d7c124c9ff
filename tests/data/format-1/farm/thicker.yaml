# A uniform flooded pile with a top mass: every option that adds modelling freedom is off.
format: 1
name: uniform pile
structure:
  material: {youngs_modulus: 2.1e11, poisson_ratio: 0.3, density: 7850}
  sections:
    pile: {diameter: 6.0, thickness: 0.07}
    tower: {diameter: 5.0, thickness: 0.030}
  nodes:
    mudline: [0, 0, -30]
    interface: [0, 0, 12]
    top: [0, 0, 85]
  members:
    pile: {nodes: [mudline, interface], section: pile, flooded: true}
    tower: {nodes: [interface, top], section: tower}
  supports: {mudline: fixed}
  masses:
    top: {mass: 350000, inertia: [2.5e7, 2.5e7, 2.5e7]}
  damping_ratio: 0.01
  beam_theory: euler-bernoulli
  gravity_stiffness: false
hydrodynamics: {drag: 0, inertia: 2.0, diffraction: false, stretching: none}
marine_growth:
  density: 1325
  zones:
    - {top: 2, bottom: -20, thickness: 0.10}
    - {top: -20, bottom: -30, thickness: 0.05}
site:
  water_depth: 30
  water_density: 1025
  wave_direction: 0
  sea_states:
    - {hs: 1.0, tp: 4.5, gamma: 1.0, probability: 0.5}
    - {hs: 2.0, tp: 6.5, gamma: 3.3, probability: 0.4}
    - {hs: 5.0, tp: 10.0, gamma: 3.3, probability: 0.1}
fatigue:
  design_life: 20
  design_fatigue_factor: 1
  welds:
    mudline: {member: pile, node: mudline, curve: dnv-2016/D/seawater-cp, scf: 1.0}
    tower-base: {member: tower, node: interface, curve: dnv-2016/D/air, scf: 1.2}
analysis:
  frequency_range: [0.03, 0.8]
