"""A case's turbine on its structure and in its winds. Screening and the simulation both start from this."""

from dataclasses import dataclass, replace

import numpy as np
from jaxtyping import Float, Int

from screen.case.schema.case import Case
from screen.case.schema.site import Wind
from screen.case.schema.turbine import OWN_CONTROLLER_FREQUENCY, Turbine
from screen.case.turbines import operating_range, reference_turbine, similarity, table_warnings
from screen.environment.seas import Winds
from screen.environment.turbulence import Turbulence, turbulence_at, usual_grid_spacing
from screen.loads.rotor.machine import Machine, machine_of
from screen.loads.rotor.own_load_checks import check_run_fits, without_effect
from screen.loads.rotor.own_loads import OwnLoads, OwnSeries, nearest_runs, own_load_warnings, read_run
from screen.loads.rotor.scaling import quickened, scaled
from screen.loads.rotor.table_fit import fitted_to_table, thrust_misfit
from screen.loads.rotor.tower import Tower, tower_of
from screen.structure.model import BeamModel

HIGHEST_HARMONIC = 25.5  # of the fastest rotor speed, where the 24P band ends
NOTICEABLE_MISFIT = 0.15
USUAL_TOP_MASSES = (8.0, 55.0)
"""kg of rotor and nacelle for each m² of swept area. The reference turbines have 19 to 28."""
USUAL_IMBALANCE = 500 / 63**3  # kg·m, over the cube of the rotor's radius
GRID_AFLOAT = 0.5
"""Of the usual spacing of the turbulence's grid. That grid aliases a tenth more load into the bands from 6P up, and a
hull has lightly damped modes there."""
CALMEST = 0.01  # m/s; the spectra of turbulence divide by the wind's speed


@dataclass(frozen=True, eq=False)
class Climate:
    """One mean wind speed, with the rotor working or idling."""

    turbulence: Turbulence
    operating: bool
    own_loads: OwnLoads | None  # which then stand in for the rotor's own


@dataclass(frozen=True, eq=False)
class Installation:
    """A *condition* is a climate whose wind blows at one angle. The wind's axes have x downwind and z up."""

    turbine: Turbine
    machine: Machine
    description: str  # where the rotor comes from, in words
    warnings: list[str]
    tower: Tower
    hub_above_node: float  # m
    top_mass: float  # kg, on the turbine's node and those that are rigidly linked to it
    top_inertia: Float[np.ndarray, "3 3"]  # of that mass about its own centre, in global axes, kg·m²
    climates: list[Climate]
    climate: Int[np.ndarray, "conditions"]
    wind_angle: Float[np.ndarray, "conditions"]  # rad
    follows_waves: bool  # whether that angle counts from the waves' direction, or else from +x
    condition: Int[np.ndarray, "seas"]
    afloat: bool = False

    @property
    def highest_frequency(self) -> float:
        """Hz. The rotor's loads end here."""
        return highest_frequency(self.turbine)

    @property
    def mass_imbalance(self) -> float:
        """kg·m."""
        given = self.turbine.mass_imbalance
        return USUAL_IMBALANCE * (self.turbine.rotor_diameter / 2) ** 3 if given is None else given

    def heading(self, wave_direction: float) -> Float[np.ndarray, "conditions"]:
        """Where the wind blows to (rad), from +x."""
        return self.wind_angle + self.follows_waves * wave_direction

    def missing_mass(self, heading: float) -> Float[np.ndarray, "6 6"]:
        """What the top mass lacks of a rigid rotor's mass matrix, at the hub and in the wind's axes.

        The rotor's loads leave out that rigid body, for the top mass should hold it. A point mass does not.
        """
        rigid = self.machine.rigid_inertia
        turn = turn_about_z(heading)
        lacking, axes = np.linalg.eigh(np.diag(rigid[3:]) - turn.T @ self.top_inertia @ turn)
        missing = np.diag(np.maximum(rigid - self.top_mass, 0))
        missing[3:, 3:] = (axes * np.maximum(lacking, 0)) @ axes.T
        return missing


def turn_about_z(heading: float) -> Float[np.ndarray, "3 3"]:
    """From the wind's axes to the global ones."""
    cos, sin = np.cos(heading), np.sin(heading)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def highest_frequency(turbine: Turbine) -> float:
    return HIGHEST_HARMONIC * operating_range(turbine).fastest_rpm / 60


def case_machine(turbine: Turbine, air_density: float) -> tuple[Machine, str]:
    """The turbine's rotor, and where it comes from in words."""
    if turbine.rotor:
        machine, description = machine_of(turbine.rotor, air_density), "the case's own rotor"
    else:
        name, length, speed = similarity(turbine)
        machine, description = machine_of(reference_turbine(name).rotor, air_density), name
        if isinstance(turbine.operating_table, list):
            machine = fitted_to_table(machine, length, turbine.operating_table)
            description += f", scaled to {turbine.rotor_diameter:g} m and fitted to the operating table"
        elif (length, speed) != (1, 1):
            machine = scaled(machine, length, speed)
            description += f", scaled to {turbine.rotor_diameter:g} m"
            description += f" and {turbine.rated_power / 1e6:g} MW" if turbine.rated_power else ""
    controller = quickened(machine.controller, turbine.controller_frequency / OWN_CONTROLLER_FREQUENCY)
    return replace(machine, controller=controller), description


def _warnings(turbine: Turbine, machine: Machine, description: str, top_mass: float) -> list[str]:
    warnings = []
    if "scaled" in description:
        warnings.append(
            f"The rotor is a scaled reference turbine: {description}. Its blades and controller are not the real "
            "turbine's. Give turbine.rotor or turbine.hub_loads when they are known."
        )
    warnings += table_warnings(turbine)
    table = turbine.operating_table
    if isinstance(table, list) and (misfit := thrust_misfit(machine, table)) > NOTICEABLE_MISFIT:
        warnings.append(
            f"The fitted rotor misses a thrust of turbine.operating_table by {misfit:.0%} of the peak. "
            "Check that the table has rows on both sides of rated wind, and one at it."
        )
    blades = machine.rigid_inertia[0]
    per_area = top_mass / (np.pi / 4 * turbine.rotor_diameter**2)
    if top_mass < blades:
        warnings.append(
            f"The node '{turbine.node}' carries {top_mass / 1000:.0f} t, but the blades weigh {blades / 1000:.0f} t. "
            "Give the mass of the rotor and the nacelle in structure.masses."
        )
    elif not USUAL_TOP_MASSES[0] <= per_area <= USUAL_TOP_MASSES[1]:
        warnings.append(
            f"The node '{turbine.node}' carries {top_mass / 1000:.0f} t, or {per_area:.0f} kg for each m² of a rotor "
            f"of {turbine.rotor_diameter:g} m, where 15 to 35 is usual. Check that the turbine is this structure's, "
            "and its mass in structure.masses."
        )
    return warnings


def _top_mass(structure: BeamModel, node: str) -> tuple[float, Float[np.ndarray, "3 3"]]:
    """The masses that move with a node, and their inertia about their common centre."""
    frame = structure.mesh.frame
    leader = frame.rigid_bodies()
    bodies = {name: body for name, body in frame.masses.items() if leader[name] == leader[node]}
    masses = np.array([body.mass for body in bodies.values()], float)
    places = np.array([np.add(frame.nodes[name], body.offset) for name, body in bodies.items()]).reshape(-1, 3)
    arms = places - masses @ places / max(masses.sum(), 1e-300)
    second_moments = (masses * arms.T) @ arms
    inertia = np.trace(second_moments) * np.eye(3) - second_moments
    for body in bodies.values():
        inertia += body.inertia or 0.0
    return float(masses.sum()), inertia


def _own_loads(
    case: Case, turbine: Turbine, machine: Machine, states: Float[np.ndarray, "climates 2"]
) -> tuple[list[OwnLoads | None], list[str]]:
    """The user's loads for each wind speed and state of the rotor, and the warnings of them."""
    taken = [nearest_runs(case, speed, operating=bool(operating)) for speed, operating in states.tolist()]
    # A file that no sea state takes is read too, so that a fault in it does not wait for another site.
    runs = [read_run(case, index, highest_frequency(turbine)) for index in range(len(turbine.hub_loads))]
    used = {index: runs[index] for index in sorted(set().union(*taken))}
    warnings = own_load_warnings(used.values())
    for index, run in used.items():
        if isinstance(run, OwnSeries):
            warnings += check_run_fits(case, index, machine, run.means)
    warnings += without_effect(turbine, used)
    return [OwnLoads([runs[index] for index in places]) if places else None for places in taken], warnings


def _climate(turbine: Turbine, wind: Wind, state: Float[np.ndarray, "2"], own_loads: OwnLoads | None) -> Climate:
    speed, operating = state.tolist()
    turbulence = turbulence_at(wind, max(speed, CALMEST), turbine.hub_height, turbine.rotor_diameter)
    return Climate(turbulence, bool(operating), own_loads)


def install_turbine(case: Case, structure: BeamModel, winds: Winds) -> Installation:
    assert case.turbine is not None and case.site is not None
    turbine, wind = case.turbine, case.site.wind or Wind()
    machine, description = case_machine(turbine, wind.air_density)
    afloat = case.structure.hull is not None
    if afloat and turbine.controller_frequency < OWN_CONTROLLER_FREQUENCY and machine.controller.constant_power:
        # Constant power takes damping from the rotor's speed, which a slow pitch loop cannot spare (Jonkman 2010).
        machine = replace(machine, controller=replace(machine.controller, constant_power=False))
        description += " at constant torque above rated wind"
    top_mass, top_inertia = _top_mass(structure, turbine.node)
    by_sea = np.column_stack([winds.speed, winds.operating, winds.angle])
    conditions, condition = np.unique(by_sea, axis=0, return_inverse=True)
    states, climate = np.unique(conditions[:, :2], axis=0, return_inverse=True)
    if afloat and wind.grid_spacing is None:
        usual = usual_grid_spacing(turbine.hub_height, turbine.rotor_diameter)
        wind = wind.model_copy(update={"grid_spacing": GRID_AFLOAT * usual})
    own_loads, of_own_loads = _own_loads(case, turbine, machine, states)
    climates = [_climate(turbine, wind, state, loads) for state, loads in zip(states, own_loads, strict=True)]
    return Installation(
        turbine=turbine,
        machine=machine,
        description=description,
        warnings=_warnings(turbine, machine, description, top_mass) + of_own_loads,
        tower=tower_of(case, structure),
        hub_above_node=turbine.hub_height - structure.mesh.frame.nodes[turbine.node][2],
        top_mass=top_mass,
        top_inertia=top_inertia,
        climates=climates,
        climate=climate.ravel(),
        wind_angle=conditions[:, 2],
        follows_waves=winds.follows_waves,
        condition=condition.ravel(),
        afloat=afloat,
    )
