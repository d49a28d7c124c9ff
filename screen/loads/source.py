"""What every load source offers to the methods.

A `LoadSource` is prepared once for a case. At one design it becomes a `Load`, which may do three things: push the
structure in step with the waves, push it at random, and react to its motion. The time factor is exp(+iωt).
"""

from abc import ABC, abstractmethod
from dataclasses import replace

from jaxtyping import Complex, Float, Int

from screen.arrays import Array, Scalar, pytree, real_matmul, take
from screen.environment.seas import Seas
from screen.environment.wave_systems import Direction
from screen.structure.reduction import LoadResponse, Ports
from screen.structure.sizes import Design
from screen.structure.unit_loads import UnitLoads


@pytree
class Dashpot:
    """The modal force −C q̇, with C symmetric and the same at every frequency."""

    damping: Float[Array, "states modes modes"]  # 1/s


@pytree
class Impedance:
    """The force −A(ω) ÿ − B(ω) ẏ on a few ports, from the motions y that their sensors read."""

    ports: Ports
    added_mass: Float[Array, "#states frequencies ports sensed"]  # A, in SI
    damping: Float[Array, "#states frequencies ports sensed"]  # B, in SI


Reaction = Dashpot | Impedance


@pytree
class WaveForces:
    """Forces per metre of wave amplitude, as a few fields whose blends give those of each sea state."""

    static_readings: Float[Array, "readings fields parts"]
    modal: Float[Array, "modes fields parts"]
    blend: Float[Array, "states fields"]


@pytree
class Modulation:
    """Forces that are not steady: for each share of the time, the factor on their covariance in every cell."""

    shares: Float[Array, "tables spells"]
    factors: Float[Array, "tables spells cells"]


@pytree
class RandomForces:
    """Forces that are independent of the waves, as independent inputs in narrow cells of frequency.

    The covariance of the loads in a cell is the sum over the inputs of amplitude × amplitudeᴴ.
    Sea states with the same forces share a *condition*, in whichever direction they come.
    """

    edges: Float[Array, "edges"]  # Hz
    tables: Complex[Array, "tables inputs loads cells"]  # of amplitudes, in axes of their own
    table: Int[Array, "conditions"]  # which of them each condition has
    to_loads: Float[Array, "conditions loads loads"]  # from those axes
    condition: Int[Array, "directions states"]
    example: Int[Array, "conditions 2"]  # a direction in which each occurs, and a place among its sea states
    response: LoadResponse
    modulation: Modulation | None = None

    def amplitude(self, condition: Scalar) -> Complex[Array, "inputs loads cells"]:
        own_table = take(self.tables, take(self.table, condition))
        return real_matmul(take(self.to_loads, condition)[None], own_table)


class Load(ABC):
    """A source at one design, made linear in the sea states of one direction. None means that it has no such part."""

    response: LoadResponse
    """The structure's, to this source's loads."""

    @property
    def has_impedance(self) -> bool:
        """Only a source with ports can."""
        return self.response.port_count > 0

    def with_response(self, response: LoadResponse) -> "Load":
        return replace(self, response=response)  # type: ignore[type-var]  # every load is a pytree

    @abstractmethod
    def reaction(self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"]) -> Reaction | None:
        """Its added mass and damping at these angular frequencies (rad/s)."""

    def wave_forces(
        self, seas: Seas, direction: Direction, omega: Float[Array, "frequencies"], heading: Scalar
    ) -> WaveForces | None:
        """Its forces on the structure at rest, in waves that travel towards `heading` (rad)."""
        return None

    def random_forces(self) -> RandomForces | None:
        return None


class LoadSource(ABC):
    unit_loads: UnitLoads
    """Where it acts."""

    @abstractmethod
    def at(self, design: Design, response: LoadResponse) -> Load:
        """`response` is the structure's to the `unit_loads`."""
