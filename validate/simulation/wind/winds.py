"""A case's winds: what each climate prepares once, and the wind and the rotor of one record."""

from collections.abc import Iterator
from dataclasses import dataclass
from threading import Lock
from typing import NamedTuple

import numpy as np
from jaxtyping import Float
from scipy.sparse.linalg import splu

from screen.loads.rotor.installation import Climate
from screen.loads.rotor.operation import OperatingPoint
from validate.simulation.shared import SharedModel
from validate.simulation.waves import Times
from validate.simulation.wind.body import AtHub, lacking_mass, tilted, to_node
from validate.simulation.wind.body_loops import DAMPING, HUB, MASS
from validate.simulation.wind.drag import idling_disc, tower_drag
from validate.simulation.wind.field import Gusts, GustStream, fastest_gust, polar_grid, turbulent_field
from validate.simulation.wind.replayed_loads import replayed_loads
from validate.simulation.wind.rotor_loops import Imbalance
from validate.simulation.wind.settling import IMMOVABLE, Running, bare_rotor, in_real_wind, in_uniform_wind, state_at

INSTANT = 1e-7  # s


class Air(NamedTuple):
    """The wind over a stretch of steps."""

    gusts: Gusts
    samples: Float[np.ndarray, "steps"]  # where each step lies among those of the gusts
    loads: Float[np.ndarray, "steps loads"]  # those that no motion changes: six on the node, then the tower's


@dataclass(frozen=True)
class Wind:
    """Which wind blows in a record."""

    climate: int
    heading: float  # rad, to where it blows
    seed: tuple[int, ...]


def support_mass(running: Running, mobility: AtHub) -> AtHub:
    """The mass that the hub feels of a structure whose node accelerates by `mobility` per unit of global load."""
    transform = running.rotor.to_node
    return np.ascontiguousarray(np.linalg.inv(transform.T @ mobility @ transform + np.linalg.inv(IMMOVABLE)))


class Winds:
    """Records on several threads may share it."""

    def __init__(self, shared: SharedModel, step: float) -> None:
        assert shared.turbine is not None
        self._installation, self._design = shared.turbine, shared.structure.design
        machine = shared.turbine.machine
        self.grid = polar_grid(machine.blades.tip, machine.overhang, shared.turbine.climates[0].turbulence)
        self._bare = bare_rotor(machine, self.grid, step)
        self._settled: dict[int, Running] = {}
        self._settling = Lock()

        # A hull whose mass is one lump has nodes with none. Over any instant, their stiffness decides how they move.
        matrices = shared.structure.matrices
        mass = shared.structure.solver.assemble(matrices.mass + INSTANT**2 * matrices.stiffness)
        node_loads = shared.node_loads()
        self._node_mobility = node_loads.T @ splu(mass.tocsc()).solve(node_loads)

    def of_sea(self, state: int, wave_direction: float, seed: tuple[int, ...]) -> Wind:
        installation = self._installation
        condition = installation.condition[state]
        return Wind(int(installation.climate[condition]), float(installation.heading(wave_direction)[condition]), seed)

    def _idling(self, climate: Climate) -> Running:
        rotor = self._bare._replace(turning=False, tilt=0.0)
        standing = OperatingPoint(climate.turbulence.speed, 1.0, 0.0, 0.0, 0.0, False)  # of which nothing is read
        state = state_at(self._installation.machine, rotor, standing)
        state.matrices[DAMPING, :HUB, :HUB] = idling_disc(self._installation, self.grid, climate.turbulence).damping
        return Running(rotor, state)

    def _settle(self, climate: Climate) -> Running:
        machine = self._installation.machine
        if not climate.operating:
            return self._idling(climate)
        if climate.own_loads is not None:
            return in_uniform_wind(machine, self._bare, climate.turbulence.speed)
        return in_real_wind(machine, self._bare, climate.turbulence, self._installation.turbine.tower_shadow)

    def _imbalance(self, wind: Wind) -> Imbalance:
        """Where on the rotor each imbalance lies is not known, so every record draws that anew."""
        installation = self._installation
        mass_angle, moment_angle = 2 * np.pi * np.random.default_rng([*wind.seed, 1]).random(2)
        thrust_arm = installation.turbine.aerodynamic_imbalance * installation.machine.blades.tip
        return Imbalance(float(installation.mass_imbalance), float(mass_angle), float(thrust_arm), float(moment_angle))

    def rotor(self, wind: Wind) -> Running:
        """Settled in the mean wind, and mounted on a structure at rest."""
        installation, machine = self._installation, self._installation.machine
        with self._settling:
            if wind.climate not in self._settled:
                self._settled[wind.climate] = self._settle(installation.climates[wind.climate])
        settled = self._settled[wind.climate].copy()

        from_shaft = tilted(settled.rotor.tilt)
        rotor = settled.rotor._replace(to_node=to_node(installation, wind.heading, machine.overhang) @ from_shaft)
        if rotor.inflow.gusty:
            rotor = rotor._replace(imbalance=self._imbalance(wind))
        running = Running(rotor, settled.state)

        added_mass = from_shaft.T @ installation.missing_mass(wind.heading) @ from_shaft
        if rotor.turning:
            added_mass += lacking_mass(support_mass(running, self._node_mobility) + added_mass, machine)
        running.state.matrices[MASS, :HUB, :HUB] = added_mass
        return running

    def air(self, wind: Wind, times: Times, rise: Float[np.ndarray, "rising"], stretch: int) -> Iterator[Air]:
        """For `stretch` steps at a time. The gusts and the loads of the first steps are scaled by `rise`."""
        installation = self._installation
        climate = installation.climates[wind.climate]
        turbulence, highest = climate.turbulence, installation.highest_frequency
        field = turbulent_field(self.grid, turbulence, fastest_gust(installation))
        stream = GustStream(field, np.random.default_rng([*wind.seed, 2]))
        tower = tower_drag(installation, self._design, self.grid, turbulence, wind.heading)
        disc = idling_disc(installation, self.grid, turbulence)
        from_hub = to_node(installation, wind.heading, installation.machine.overhang)
        from_axis = to_node(installation, wind.heading, 0.0)
        replayed = None
        if climate.own_loads is not None:
            replayed = replayed_loads(climate.own_loads, times, highest, np.random.default_rng([*wind.seed, 3]))
            replayed[: len(rise)] *= rise[:, None]

        samples_per_step = times.step / field.sample_step
        for first_step in range(0, times.steps, stretch):
            steps = np.arange(first_step, min(first_step + stretch, times.steps))
            samples = steps * samples_per_step
            first, end = int(samples[0]), int(samples[-1] + samples_per_step) + 2
            gusts = stream.between(first, end)
            if first_step < len(rise):
                risen = np.interp(np.arange(first, end) / samples_per_step, np.arange(len(rise)), rise)
                gusts = gusts * risen[:, None, None].astype(np.float32)

            on_node = np.zeros((len(gusts), HUB))
            if not climate.operating and replayed is None:
                on_node = disc.loads(gusts) @ from_hub.T
            loads = _interpolated(np.hstack([on_node, tower.loads(gusts)]), samples - first)
            if replayed is not None:
                loads[:, :HUB] += replayed[steps] @ from_axis.T
            yield Air(gusts, samples - first, loads)


def _interpolated(
    values: Float[np.ndarray, "samples loads"], samples: Float[np.ndarray, "steps"]
) -> Float[np.ndarray, "steps loads"]:
    before = samples.astype(int)
    share = (samples - before)[:, None]
    return (1 - share) * values[before] + share * values[before + 1]
