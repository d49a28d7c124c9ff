# Offshore upper bound: the central North Sea, after 7 to 8 years.
# Fevåg (2012, table 3.9), from the forecast of Oldfield (ed.). Her table ends at 60 m; here the last zone ends at the seabed.
zones:
  - {top: 0, bottom: -30, thickness: 0.15}
  - {top: -30, bottom: -1000, thickness: 0.11}
