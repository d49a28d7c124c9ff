# Mussel dominated: the southern North Sea, near the shore, after 7 to 8 years.
# Fevåg (2012, table 3.9), from the forecast of Oldfield (ed.). Her table ends at 60 m; here the last zone ends at the seabed.
# She prints 0.60 m below 30 m; her table 2.1, from which it is taken, has 60 mm.
zones:
  - {top: 0, bottom: -30, thickness: 0.20}
  - {top: -30, bottom: -1000, thickness: 0.06}
