# A made-up joint with two variants, and with forces at two wind speeds.
format: 1
name: small joint
fatigue: {curve: dnv-2016/D/air}
sections:
  brace: {diameter: 1.6, thickness: 0.03}
variants:
  plain:
    points:
      toe: {scf: {brace: {Fx: 4.0, My: 3.0}}}
  stiffened:
    points:
      toe: {factors: {brace: {Fx: 13 Pa/N, My: 25 Pa/Nm}}, thickness: 0.03}
loads:
  wind: {shape: 2, scale: 10, height: 10, hub_height: 90}
  cases:
    breeze:
      wind_speed: 8
      synthetic: {hs: 2, tp: 8, standard_deviations: {brace: {Fx: 50000, My: 20000}}}
    gale:
      wind_speed: 20
      synthetic: {hs: 5, tp: 11, standard_deviations: {brace: {Fx: 150000, My: 80000}}}
