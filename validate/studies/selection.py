"""Chooses the details and sea states that carry the damage, within about a minute's work."""

import numpy as np

from screen.environment.sampling import is_large
from screen.environment.seas import Seas
from screen.loads.rotor.installation import Installation
from screen.pipeline.prepare import Prepared
from validate.simulation.wind.field import fastest_gust, ring_count

COVERAGE = 0.95
FEWEST_SEEDS, MOST_SEEDS = 3, 12
MOST_DETAILS = 40
FEWEST_SPREAD = 6  # conditions, even if they take longer than `WORK`
WORK = 100.0
"""Processor seconds by `estimated_cost`. No clock is read, so the choice is the same on every machine."""
ROTOR_STEP = 1.2e-5  # processor seconds


def _field_cost(turbine: Installation) -> float:
    """Processor seconds for each second of turbulence."""
    points = np.pi * ring_count(turbine.machine.blades.tip, turbine.climates[0].turbulence) ** 2
    return fastest_gust(turbine) * points * (3e-7 + 4e-10 * points)


def estimated_cost(prepared: Prepared, details: int, duration: float, step: float, model: str) -> float:
    """Rough processor seconds for one record of `duration` s, in steps of `step` s."""
    points = len(prepared.morison.hydrodynamics.points.length)
    headings = sum(system.heading_count for system in prepared.seas.systems)
    per_step = 1e-9 * (
        points * (30 + 25 * headings + 0.15 * details + 0.5 * max(prepared.reduction.mode_count - 12, 0))
        + 60 * details
        + 1000 * headings
    )
    field = 0.0
    if prepared.turbine:
        per_step += ROTOR_STEP + 4e-8 * len(prepared.turbine.tower.length)
        field = duration * _field_cost(prepared.turbine)
    if model == "full":
        overhead = 1e-3 if prepared.turbine else 4e-4  # of the calls from Python
        per_step = 4 * per_step + overhead + 1e-6 * prepared.structure.mesh.size
    return duration / step * per_step + field


def governing_details(utilisation: np.ndarray, flagged: np.ndarray) -> list[int]:
    """Those with a tenth of the worst utilisation, or a twentieth if the fast method doubts them; five at least."""
    order = np.argsort(-utilisation.round(12), kind="stable")
    matters = utilisation * np.where(flagged, 20, 10) >= utilisation.max()
    return [int(index) for rank, index in enumerate(order) if rank < 5 or matters[index]][:MOST_DETAILS]


def carrying_conditions(damage: np.ndarray, cost: float) -> np.ndarray:
    """A mask like `damage`: the fewest conditions that cover most of it, or as many as can be afforded."""
    order = np.argsort(-damage, axis=None, kind="stable")
    covered = np.cumsum(damage.ravel()[order])
    count = min(int((covered < COVERAGE * covered[-1]).sum()) + 1, max(1, int(WORK / (FEWEST_SEEDS * cost))))
    chosen = np.zeros(damage.size, bool)
    chosen[order[:count]] = True
    return chosen.reshape(damage.shape)


def spread_conditions(damage: np.ndarray, severity: np.ndarray, count: int) -> np.ndarray:
    """A mask like `damage`: by `severity` it is cut into `count` equal parts, and each gives its worst condition.

    The few worst conditions of a large table are all alike, and would say nothing of the calmer and the rougher ones.
    """
    order = np.argsort(severity, axis=None, kind="stable")
    in_order = damage.ravel()[order]
    middle = (np.cumsum(in_order) - in_order / 2) / in_order.sum()
    part = np.minimum(middle * count, count - 1).astype(int)
    chosen = np.zeros(damage.size, bool)
    for number in np.unique(part[in_order > 0]):
        chosen[order[np.argmax(in_order * (part == number))]] = True
    return chosen.reshape(damage.shape)


def simulated_conditions(seas: Seas, damage: np.ndarray, cost: float) -> np.ndarray:
    """Those that carry the `damage` (directions, states); or a spread of them, where too few can be afforded."""
    carrying = carrying_conditions(damage, cost)
    if not is_large(seas) or damage[carrying].sum() > damage.sum() / 2:
        return carrying
    severity = seas.hs if seas.wind is None else seas.wind.speed
    return spread_conditions(damage, severity[seas.states], max(int(carrying.sum()), FEWEST_SPREAD))


def affordable_seeds(conditions: int, cost: float) -> int:
    return int(np.clip(WORK / (conditions * cost), FEWEST_SEEDS, MOST_SEEDS))
