# Six braces slotted into a semi-submersible's column, with ring stiffeners; run it with 'screen scf'
#
# The dimensions are those of Design 1 of Fredheim (2012). His text leaves out the column's top and the braces'
# heights, which are assumed. Positions are metres above the waterline, where he fixed the column.
format: 1
name: Column-brace joint, Fredheim's Design 1

geometry:
  chord: {diameter: 6.5, thickness: 0.03, length: 19.2, bottom: 0}
  ends: cantilever
  braces:  # 1, 3 and 5 are level; 2, 4 and 6 fall away from the column at 30.9°
    brace1: {diameter: 1.6, thickness: 0.03, angle: 90, bearing: 0, offset: 9, length: 8.25, slot: 2.25}
    brace2: {diameter: 1.6, thickness: 0.03, angle: 120.9, bearing: 0, offset: 5.95, length: 9.27, slot: 2.142}
    brace3: {diameter: 1.6, thickness: 0.03, angle: 90, bearing: 120, offset: 9, length: 8.25, slot: 2.25}
    brace4: {diameter: 1.6, thickness: 0.03, angle: 120.9, bearing: 120, offset: 5.95, length: 9.27, slot: 2.142}
    brace5: {diameter: 1.6, thickness: 0.03, angle: 90, bearing: 240, offset: 9, length: 8.25, slot: 2.25}
    brace6: {diameter: 1.6, thickness: 0.03, angle: 120.9, bearing: 240, offset: 5.95, length: 9.27, slot: 2.142}
  vertical_bulkheads:
    - {bearing: 0, thickness: 0.03}
    - {bearing: 120, thickness: 0.03}
    - {bearing: 240, thickness: 0.03}
  rings:
    - {position: 1.83, depth: 0.09, thickness: 0.03}
    - {position: 6.6, depth: 0.09, thickness: 0.03}
    - {position: 11.4, depth: 0.09, thickness: 0.03}
    - {position: 14.4, depth: 0.09, thickness: 0.03}
    - {position: 17.4, depth: 0.09, thickness: 0.03}

# What follows is for 'screen joint' alone. The forces are SYNTHETIC, with the standard deviations (N and N·m) that he
# found in brace 1 at a wind of 11 m/s, so the lives are not his, nor any real joint's.
fatigue: {curve: dnv-2012/D/air}
loads:
  cases:
    wind 11:
      synthetic:
        hs: 3.03
        tp: 10.04
        standard_deviations: {brace1: {Fx: 125000, Fy: 1110, Fz: 7470, Mx: 1690, My: 96900, Mz: 24000}}
