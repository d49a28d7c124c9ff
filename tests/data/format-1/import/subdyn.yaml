# Imported from the SubDyn model SubDyn.dat.
# SI units, angles in degrees; z points up from still water.
#
# Before relying on a result:
# - The model has no water, so only 'screen modes' applies. For fatigue, add a site.
#
# Assumed:
# - Members of 1 cm or less (2 here) are steps in the wall, and become girth welds.
# - The interface joints are free, and weight does not soften it, as in SubDyn's own modes.
#
# Left out:
# - Tower, rotor and transition piece, which are in ElastoDyn. Import the .fst file for those.
format: 1
name: "SubDyn"
structure:
  material: {youngs_modulus: 2.1e+11, poisson_ratio: 0.3, density: 7850}
  sections:               # s1 is SubDyn's property set 1
    s1: {diameter: 6.5, thickness: 0.08}
    s2: {diameter: 6.5, thickness: 0.07}
    s3: {diameter: 6.5, thickness: 0.06}
  nodes:                  # j1 is SubDyn's joint 1
    j1: [0, 0, -25.0001]
    j2: [0, 0, -15]
    j4: [0, 0, -5]
    j6: [0, 0, 12]
  members:                # m1 is SubDyn's member 1; its welds are assessed at its ends
    m1: {nodes: [j1, j2], section: s1}
    m3: {nodes: [j2, j4], section: s2}
    m5: {nodes: [j4, j6], section: s3}
  supports:
    j1:
      stiffness:
        - [5.0e+9, 0, 0, 0, -3.0e+10, 0]
        - [0, 5.0e+9, 0, 3.0e+10, 0, 0]
        - [0, 0, 1.0e+10, 0, 0, 0]
        - [0, 3.0e+10, 0, 6.0e+11, 0, 0]
        - [-3.0e+10, 0, 0, 0, 6.0e+11, 0]
        - [0, 0, 0, 0, 0, 2.0e+11]
  beam_theory: timoshenko
  gravity_stiffness: false
