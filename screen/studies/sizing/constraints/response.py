"""The constraints that need an analysis: fatigue, and the window for the first frequency."""

import numpy as np

from screen.arrays import Scalar, namespace, pytree, static, untraced
from screen.pipeline.prepare import Prepared
from screen.structure.sizes import Design
from screen.studies.model import Evaluation
from screen.studies.sizing.constraints.kinds import Margins, ResponseConstraint

DAMAGE_SCALE, FREQUENCY_SCALE = 0.25, 2.0
NO_DAMAGE = 1e-12
SAME_MODE = 1.1
"""A second frequency within this factor of the first is its twin across the other axis."""


@pytree
class Fatigue(ResponseConstraint):
    """Every utilisation is at most 1."""

    names: list[str] = untraced()

    cause = "fatigue"

    def margins(self, design: Design, evaluation: Evaluation) -> Margins:
        return -DAMAGE_SCALE * namespace(design).log(evaluation.utilisation + NO_DAMAGE)


@pytree
class FrequencyLimit(ResponseConstraint):
    """The lowest few elastic frequencies all lie on one side of a limit (Hz)."""

    limit: Scalar
    first: int = static()  # the place of the lowest, after the rigid modes of a hull
    modes: int = static()
    at_least: bool = static()
    names: list[str] = untraced()

    cause = "frequency"

    def margins(self, design: Design, evaluation: Evaluation) -> Margins:
        ratio = evaluation.frequencies_hz[self.first : self.first + self.modes] / self.limit
        sign = 1 if self.at_least else -1
        return FREQUENCY_SCALE * sign * namespace(design).log(ratio)


def _frequency_limit(first: int, modes: int, limit: float, *, at_least: bool) -> FrequencyLimit:
    side = "least" if at_least else "most"
    names = [f"frequency {mode + 1} at {side} {limit:g} Hz" for mode in range(modes)]
    return FrequencyLimit(float(limit), first, modes, at_least, names)


def response_constraints(prepared: Prepared) -> list[ResponseConstraint]:
    of_details = [f"utilisation of {detail.name}" for detail in prepared.catalogue.details]
    constraints: list[ResponseConstraint] = [Fatigue(of_details)]
    if window := prepared.case.sizing.frequency_window:
        rigid = prepared.structure.beams.moored_modes
        first, second = np.sqrt(prepared.structure.eigenpairs(rigid + 2)[0][rigid:])
        # Fore-aft and side-to-side are both "the first frequency", whichever is the lower just now.
        first_modes = 2 if second < SAME_MODE * first else 1
        constraints.append(_frequency_limit(rigid, 2, window[0], at_least=True))
        constraints.append(_frequency_limit(rigid, first_modes, window[1], at_least=False))
    return constraints
