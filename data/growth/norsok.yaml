# NORSOK N-003 for the North Sea from 56 to 59° N, as quoted by Fevåg (2012, table 2.2). The last zone ends at the seabed.
zones:
  - {top: 2, bottom: -40, thickness: 0.10}
  - {top: -40, bottom: -1000, thickness: 0.05}
