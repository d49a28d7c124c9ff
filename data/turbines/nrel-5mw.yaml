# The NREL 5 MW turbine (Jonkman et al. 2009): rotor diameter 126 m. Steady aerodynamic thrust and rotor speed as
# computed by Branlard for welib (MIT licence). Its speeds at 3 and 4 m/s are raised here to the turbine's 6.9 rpm minimum.
operating_table:
  - {wind_speed: 3, rpm: 6.90, thrust: 5800}
  - {wind_speed: 4, rpm: 6.90, thrust: 44900}
  - {wind_speed: 5, rpm: 7.50, thrust: 171700}
  - {wind_speed: 6, rpm: 7.93, thrust: 232200}
  - {wind_speed: 7, rpm: 8.46, thrust: 301000}
  - {wind_speed: 8, rpm: 9.13, thrust: 379500}
  - {wind_speed: 9, rpm: 10.26, thrust: 477900}
  - {wind_speed: 10, rpm: 11.38, thrust: 586300}
  - {wind_speed: 11, rpm: 11.87, thrust: 682600}
  - {wind_speed: 12, rpm: 12.10, thrust: 596200}
  - {wind_speed: 13, rpm: 12.10, thrust: 508600}
  - {wind_speed: 14, rpm: 12.10, thrust: 454700}
  - {wind_speed: 15, rpm: 12.10, thrust: 414900}
  - {wind_speed: 16, rpm: 12.10, thrust: 383900}
  - {wind_speed: 17, rpm: 12.10, thrust: 358500}
  - {wind_speed: 18, rpm: 12.10, thrust: 340400}
  - {wind_speed: 19, rpm: 12.10, thrust: 325600}
  - {wind_speed: 20, rpm: 12.10, thrust: 313500}
  - {wind_speed: 21, rpm: 12.10, thrust: 303700}
  - {wind_speed: 22, rpm: 12.10, thrust: 294500}
  - {wind_speed: 23, rpm: 12.10, thrust: 286700}
  - {wind_speed: 24, rpm: 12.10, thrust: 279800}
  - {wind_speed: 25, rpm: 12.10, thrust: 273500}
