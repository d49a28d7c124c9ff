# Column-brace joint of a semi-submersible, with synthetic forces; run it with 'screen joint'
#
# The SCFs, sea states and standard deviations are from Fredheim (2012), for brace 1.
# His force series are not published. The forces here are SYNTHETIC, so the lives are not his, nor any real joint's.
format: 1
name: Semi-submersible column-brace joint, synthetic forces

fatigue:
  curve: dnv-2012/D/air
  design_life: 20
  design_fatigue_factor: 3

sections:
  brace1: {diameter: 1.6, thickness: 0.03}

# B is the brace side of the weld and C the chord side; 1 and 5 are the crowns, 3 and 7 the saddles.
# His tables hold magnitudes. The signs are assumed: those of beam theory with point 1 at +z and point 3 at +y, and
# for torsion alternating around the brace. The lever arms are those that give his influence factors from his SCFs.
variants:
  Design 1:  # no horizontal bulkhead (Tables 5.6 and 5.8)
    points:
      B11: {scf: {brace1: {Fx: 4.69, Fy: -0.81, Fz: -3.89, Mx: 0.40, My: 3.70, Mz: -0.96, lever_arm: 5.0}}}
      B12: {scf: {brace1: {Fx: 2.45, Fy: -10.97, Fz: -1.49, Mx: 1.25, My: 1.36, Mz: -10.93, lever_arm: 5.05}}}
      B13: {scf: {brace1: {Fx: 3.43, Fy: -21.01, Fz: 0.11, Mx: -0.47, My: -0.12, Mz: -21.49, lever_arm: 5.1}}}
      B14: {scf: {brace1: {Fx: 2.52, Fy: -10.63, Fz: 1.54, Mx: -1.24, My: -1.38, Mz: -10.85, lever_arm: 5.05}}}
      B15: {scf: {brace1: {Fx: 4.62, Fy: 0.74, Fz: 3.95, Mx: 0.40, My: -3.73, Mz: 0.94, lever_arm: 5.0}}}
      B16: {scf: {brace1: {Fx: 2.52, Fy: 10.62, Fz: 1.54, Mx: 1.24, My: -1.38, Mz: 10.84, lever_arm: 5.05}}}
      B17: {scf: {brace1: {Fx: 3.44, Fy: 21.02, Fz: -0.11, Mx: -0.47, My: 0.12, Mz: 21.50, lever_arm: 5.1}}}
      B18: {scf: {brace1: {Fx: 2.45, Fy: 10.98, Fz: -1.49, Mx: -1.25, My: 1.36, Mz: 10.94, lever_arm: 5.05}}}
      C11: {scf: {brace1: {Fx: 1.47, Fy: -0.96, Fz: -1.40, Mx: 0.29, My: 1.28, Mz: -1.08, lever_arm: 5.0}}}
      C13: {scf: {brace1: {Fx: 3.26, Fy: -30.03, Fz: 0.06, Mx: -0.54, My: -0.07, Mz: -30.85, lever_arm: 5.1}}}
      C15: {scf: {brace1: {Fx: 1.52, Fy: 0.86, Fz: 1.41, Mx: 0.29, My: -1.28, Mz: 1.05, lever_arm: 5.0}}}
      C17: {scf: {brace1: {Fx: 3.30, Fy: 30.34, Fz: -0.06, Mx: -0.55, My: 0.07, Mz: 31.16, lever_arm: 5.1}}}
  Design 3:  # a horizontal bulkhead at the brace (Tables 5.24 and 5.25)
    points:
      B11: {scf: {brace1: {Fx: 3.76, Fy: -0.03, Fz: -3.76, Mx: 0.40, My: 3.57, Mz: -0.08, lever_arm: 5.0}}}
      B12: {scf: {brace1: {Fx: 2.47, Fy: -1.44, Fz: -1.44, Mx: 1.12, My: 1.33, Mz: -1.03, lever_arm: 5.05}}}
      B13: {scf: {brace1: {Fx: 3.58, Fy: -3.53, Fz: 0.07, Mx: -0.55, My: -0.11, Mz: -3.38, lever_arm: 5.1}}}
      B14: {scf: {brace1: {Fx: 2.55, Fy: -1.14, Fz: 1.56, Mx: -1.17, My: -1.39, Mz: -0.94, lever_arm: 5.05}}}
      B15: {scf: {brace1: {Fx: 3.71, Fy: 0.09, Fz: 3.83, Mx: 0.39, My: -3.61, Mz: 0.06, lever_arm: 5.0}}}
      B16: {scf: {brace1: {Fx: 2.55, Fy: 1.14, Fz: 1.55, Mx: 1.17, My: -1.38, Mz: 0.94, lever_arm: 5.05}}}
      B17: {scf: {brace1: {Fx: 3.53, Fy: 3.49, Fz: -0.07, Mx: -0.54, My: 0.11, Mz: 3.33, lever_arm: 5.1}}}
      B18: {scf: {brace1: {Fx: 2.46, Fy: 1.44, Fz: -1.44, Mx: -1.12, My: 1.32, Mz: 1.03, lever_arm: 5.05}}}
      C11: {scf: {brace1: {Fx: 1.34, Fy: -0.03, Fz: -1.32, Mx: 0.29, My: 1.20, Mz: -0.03, lever_arm: 5.0}}}
      C13: {scf: {brace1: {Fx: 1.13, Fy: -1.38, Fz: 0.06, Mx: -0.55, My: -0.06, Mz: -1.36, lever_arm: 5.1}}}
      C15: {scf: {brace1: {Fx: 1.40, Fy: 0.11, Fz: 1.35, Mx: 0.29, My: -1.22, Mz: 0.01, lever_arm: 5.0}}}
      C17: {scf: {brace1: {Fx: 1.11, Fy: 1.37, Fz: -0.06, Mx: -0.55, My: 0.06, Mz: 1.34, lever_arm: 5.1}}}

loads:
  # The northern North Sea at 10 m. His Table 6.4 takes it as it is for the hub: for that, set height to 90.
  wind: {shape: 1.708, scale: 8.426, height: 10, hub_height: 90}

  # For your own runs, replace each 'synthetic' by 'series: runs/wind3_*.outb', and add
  # start_up: 60
  # channels:
  #   brace1: {Fx: M1N1FKze, Fy: M1N1FKxe, Fz: M1N1FKye, Mx: M1N1MKze, My: M1N1MKxe, Mz: M1N1MKye}

  # Tables 6.3 and 6.6, in N and N·m. He reports a fault in the simulations from 27 m/s up; they are kept as printed.
  cases:
    wind 3:
      wind_speed: 3
      synthetic:
        hs: 1.85
        tp: 9.73
        standard_deviations: {brace1: {Fx: 80000, Fy: 315, Fz: 5430, Mx: 417, My: 73500, Mz: 6690}}
    wind 5:
      wind_speed: 5
      synthetic:
        hs: 2.09
        tp: 9.74
        standard_deviations: {brace1: {Fx: 85200, Fy: 369, Fz: 5430, Mx: 493, My: 72800, Mz: 7900}}
    wind 7:
      wind_speed: 7
      synthetic:
        hs: 2.38
        tp: 9.80
        standard_deviations: {brace1: {Fx: 102000, Fy: 510, Fz: 6650, Mx: 704, My: 88100, Mz: 10900}}
    wind 9:
      wind_speed: 9
      synthetic:
        hs: 2.69
        tp: 9.90
        standard_deviations: {brace1: {Fx: 114000, Fy: 732, Fz: 7120, Mx: 1080, My: 93100, Mz: 15800}}
    wind 11:
      wind_speed: 11
      synthetic:
        hs: 3.03
        tp: 10.04
        standard_deviations: {brace1: {Fx: 125000, Fy: 1110, Fz: 7470, Mx: 1690, My: 96900, Mz: 24000}}
    wind 13:
      wind_speed: 13
      synthetic:
        hs: 3.39
        tp: 10.19
        standard_deviations: {brace1: {Fx: 161000, Fy: 2070, Fz: 10800, Mx: 2260, My: 141000, Mz: 36900}}
    wind 15:
      wind_speed: 15
      synthetic:
        hs: 3.77
        tp: 10.36
        standard_deviations: {brace1: {Fx: 162000, Fy: 1790, Fz: 10500, Mx: 1960, My: 138000, Mz: 37000}}
    wind 17:
      wind_speed: 17
      synthetic:
        hs: 4.17
        tp: 10.54
        standard_deviations: {brace1: {Fx: 139000, Fy: 1290, Fz: 7420, Mx: 1480, My: 96900, Mz: 27500}}
    wind 19:
      wind_speed: 19
      synthetic:
        hs: 4.59
        tp: 10.73
        standard_deviations: {brace1: {Fx: 135000, Fy: 1090, Fz: 6040, Mx: 1300, My: 77300, Mz: 23800}}
    wind 21:
      wind_speed: 21
      synthetic:
        hs: 5.02
        tp: 10.93
        standard_deviations: {brace1: {Fx: 139000, Fy: 1060, Fz: 5740, Mx: 1300, My: 72300, Mz: 23700}}
    wind 23:
      wind_speed: 23
      synthetic:
        hs: 5.47
        tp: 11.13
        standard_deviations: {brace1: {Fx: 152000, Fy: 1260, Fz: 6960, Mx: 1600, My: 89100, Mz: 27800}}
    wind 25:
      wind_speed: 25
      synthetic:
        hs: 5.93
        tp: 11.34
        standard_deviations: {brace1: {Fx: 180000, Fy: 1720, Fz: 10000, Mx: 2340, My: 132000, Mz: 37700}}
    wind 27:
      wind_speed: 27
      synthetic:
        hs: 6.41
        tp: 11.55
        standard_deviations: {brace1: {Fx: 1500000, Fy: 1750, Fz: 56600, Mx: 2590, My: 318000, Mz: 34600}}
    wind 29:
      wind_speed: 29
      synthetic:
        hs: 6.90
        tp: 11.76
        standard_deviations: {brace1: {Fx: 238000, Fy: 3.61, Fz: 12400, Mx: 1.58, My: 161000, Mz: 6.45}}
    wind 31:
      wind_speed: 31
      synthetic:
        hs: 7.40
        tp: 11.98
        standard_deviations: {brace1: {Fx: 184000, Fy: 0.116, Fz: 9170, Mx: 0.109, My: 119000, Mz: 0.402}}
