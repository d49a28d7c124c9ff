"""The constraints of a ``strength`` block: every check passes, and every member stays within its formulas' range."""

from collections.abc import Iterator

import numpy as np

from screen.arrays import namespace, pytree, untraced
from screen.arrays.extremes import largest
from screen.structure.sizes import Design
from screen.structure.sparse import UnstableError
from screen.studies.model import Evaluation
from screen.studies.sizing.constraints.kinds import Margins, ResponseConstraint
from screen.studies.sizing.constraints.sizes import Ratio, size_label
from screen.ultimate.member_formulas import MOST_SLENDER
from screen.ultimate.model import StrengthModel
from screen.ultimate.situations import Situations, gathered
from screen.ultimate.stability import Shapes
from screen.ultimate.tube_checks import MemberLaw

MOST_SITUATIONS = 48
"""Of thousands, those that are differentiated. Every check near its limit finds its own among them."""
UNLOADED, COLLAPSED = 1e-6, 1e6  # utilisations


def _margins(utilisation: Margins) -> Margins:
    return -namespace(utilisation).log(utilisation + UNLOADED)


@pytree
class Strong(ResponseConstraint):
    """Every utilisation of strength and buckling is at most 1."""

    model: StrengthModel
    names: list[str] = untraced()
    modes: list[str] = untraced()  # the way to fail behind each name
    governing: dict[bytes, tuple[list[tuple[int, int]], Shapes]] = untraced(default_factory=dict)  # by design

    @property
    def causes(self) -> list[str]:
        return ["buckling" if "buckling" in mode else "strength" for mode in self.modes]

    def margins(self, design: Design, evaluation: Evaluation) -> Margins:
        try:
            envelope = self.model.envelope(self.model.statics(design, evaluation.frequencies_hz[0]))
        except UnstableError:
            # Such a step is never taken, but the search may ask for its slopes: they are then NaN, and are refused.
            self.governing[design.tobytes()] = [(0, 0)], np.ones(self.model.loading.lasting.T.shape)
            return _margins(np.full(len(self.names), COLLAPSED))
        worst_first = np.argsort(-envelope.utilisation, kind="stable")
        self.governing[design.tobytes()] = list(dict.fromkeys(map(envelope.governing, worst_first))), envelope.shapes
        return _margins(envelope.utilisation)

    def focus(self, design: Design) -> tuple[Situations, Shapes]:
        """Always equally many, so that nothing compiles again."""
        governing, shapes = self.governing[design.tobytes()]
        return gathered(self.model.passages, (governing * MOST_SITUATIONS)[:MOST_SITUATIONS]), shapes

    def focused_margins(self, design: Design, evaluation: Evaluation, focus: tuple[Situations, Shapes]) -> Margins:
        """The derivative of a largest value is that of the situation in which it is reached."""
        situations, shapes = focus
        statics = self.model.statics(design, evaluation.frequencies_hz[0])
        (utilisation,) = self.model.utilisations(statics, shapes, [situations])
        return _margins(largest(utilisation, axis=1))


def strong(model: StrengthModel) -> Strong:
    rows = [(check.name, mode) for group in model.groups for check in group.checks for mode in group.law.modes]
    return Strong(model, [f"{mode} of {name}" for name, mode in rows], [mode for _, mode in rows])


def member_ranges(model: StrengthModel) -> Iterator[Ratio]:
    members = model.structure.mesh.frame.members
    checks = [check for group in model.groups if isinstance(group.law, MemberLaw) for check in group.checks]
    for diameter, wall in dict.fromkeys(tube for check in checks for tube in members[check.member].tubes):
        name = f"D/t of {size_label(wall.path)} at most {MOST_SLENDER:g} (range of the member formulas)"
        yield Ratio(name, diameter.path, wall.path, MOST_SLENDER)
