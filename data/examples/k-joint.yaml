# A K joint of a jacket, for a shell model; run it with 'screen scf'
#
# Lengths are in metres. Positions and offsets run up the chord from its middle, and angles count from its upper part.
format: 1
name: K joint

geometry:
  chord: {diameter: 1.2, thickness: 0.04, length: 9.6}
  braces:
    upper: {diameter: 0.6, thickness: 0.02, angle: 45}
    lower: {diameter: 0.6, thickness: 0.02, angle: 135}
  # A brace in another plane takes a bearing in degrees, and one that misses the node an offset.
  # These lines would stiffen the chord under the saddles:
  # rings:
  #   - {position: 0.58, depth: 0.2, thickness: 0.02}
  #   - {position: -0.58, depth: 0.2, thickness: 0.02}
