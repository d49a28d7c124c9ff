------- OpenFAST INPUT FILE ----------------------------------------------------
A made-up turbine with its rotor. Abridged to the lines that screen import reads, so OpenFAST cannot run it.
---------------------- MODULES -------------------------------------------------
               1   CompElast    - ElastoDyn
               2   CompAero     - AeroDyn
               1   CompServo    - ServoDyn
               1   CompSeaSt    - SeaState
               1   CompHydro    - HydroDyn
               1   CompSub      - SubDyn
               0   CompMooring  - no mooring
---------------------- ENVIRONMENT ---------------------------------------------
             1.2   AirDens      - kg/m^3
            1025   WtrDens      - kg/m^3
              25   WtrDpth      - m
               0   MSL2SWL      - m
---------------------- FILES ---------------------------------------------------
 "ElastoDyn.dat"   EDFile       - rotor, nacelle and tower
   "BeamDyn.dat"   BDBldFile(1) - blade 1, if CompElast is 2
   "BeamDyn.dat"   BDBldFile(2) - blade 2, if CompElast is 2
   "BeamDyn.dat"   BDBldFile(3) - blade 3, if CompElast is 2
   "AeroDyn.dat"   AeroFile     - aerodynamics
  "ServoDyn.dat"   ServoFile    - controller
"../openfast-monopile/SeaState.dat"   SeaStFile    - water and waves
"../openfast-monopile/HydroDyn.dat"   HydroFile    - wave loads
"../openfast-monopile/SubDyn.dat"   SubFile      - pile
