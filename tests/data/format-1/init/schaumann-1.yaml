# Model 1 of Schaumann, Böker and Kleineidam: a 4.0 m monopile with 90 t on top; a reconstruction.
#
# The paper gives the hub height, the top mass, the pile's diameter and the first frequency (0.372 Hz).
# Everything else is assumed here, and the pile's wall is tuned to that frequency, so matching
# it validates nothing. The sea is the paper's first scatter diagram.
# SI units, angles in degrees; z points up from still water.
format: 1
name: Schaumann model 1 (reconstruction)
structure:
  monopile:                # clamped at the mudline; cans are listed from there up
    flooded: true
    cans:
      - {top: 10, diameter: 4.0, thickness: 0.079}
  tower:
    weld_spacing: 10
    cans:
      - {top: 70, diameter: 4.0, top_diameter: 2.5, thickness: 0.025, top_thickness: 0.014}
  masses:
    top: {mass: 90000}
  damping_ratio: 0.01
hydrodynamics: {drag: 0.7, inertia: 2.0}
site:
  water_depth: 30
  sea_states: hogben-north-sea
  gamma: 3.3
fatigue:
  design_life: 20          # years
  design_fatigue_factor: 1
  girth_welds: {curve: dnv-2016/D}
  environments: {splash: seawater-cp}
