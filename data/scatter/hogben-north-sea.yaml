# North Sea, from Hogben et al. (1985), Global Wave Statistics, as printed by Schaumann, Böker and
# Kleineidam. Parts per thousand at class centres; the 56 cells sum to 1005 and are normalised.
# The printed table's alignment was lost in our copy, so the column of each cell is inferred.
hs: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5]
tz: [3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5]
occurrences:
  - [19, 86,  94, 41, 10,  2, 0, 0]
  - [ 3, 49, 121, 99, 40, 10, 2, 0]
  - [ 1, 17,  63, 73, 40, 13, 3, 1]
  - [ 0,  6,  27, 39, 26, 10, 3, 1]
  - [ 0,  2,  11, 19, 14,  6, 2, 1]
  - [ 0,  1,   4,  9,  7,  4, 1, 0]
  - [ 0,  0,   2,  4,  4,  2, 1, 0]
  - [ 0,  0,   0,  1,  2,  2, 1, 1]
  - [ 0,  0,   0,  0,  1,  1, 1, 0]
  - [ 0,  0,   0,  0,  0,  1, 1, 0]
