"""Picks the details whose damage is differentiated, since most of the others cannot bind."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from jaxtyping import Float, Int

from screen.details.catalogue import Catalogue
from screen.details.hot_spots import Selection
from screen.fatigue.curves import SnCurve
from screen.structure.model import BeamModel
from screen.studies.sizing.variables import Variables


class Families:
    """Details of one kind and curve on the same variables form a family, whose worst member stands for the rest."""

    def __init__(self, structure: BeamModel, catalogue: Catalogue, variables: Variables) -> None:
        owner = dict(zip(structure.paths, variables.owner.tolist(), strict=True))
        of_member: dict[str, frozenset[int]] = {}
        at_node: dict[str, frozenset[int]] = defaultdict(frozenset)
        for member in structure.mesh.members:
            paths = [size.path for tube in member.tubes for size in tube]
            of_member[member.name] = frozenset(owner[path] for path in paths) - {-1}
            for node in member.nodes:
                at_node[node] |= of_member[member.name]

        found: dict[SnCurve, dict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
        for number, detail in enumerate(catalogue.details):
            key = (detail.kind, of_member[detail.member], at_node[detail.node])
            found[catalogue.laws.curves[number]][key].append(number)
        self._by_curve = {curve: list(map(np.array, families.values())) for curve, families in found.items()}

    def select(
        self, utilisation: Float[np.ndarray, "details"], points: Float[np.ndarray, "all spots"]
    ) -> tuple[Selection, Int[np.ndarray, "details"]]:
        """The details that get derivatives at their worst `points`, and for every detail the one whose slope it takes.

        Each family's worst is chosen, then the worst of the others. The rest lie below a chosen detail and are
        given its slope, so they cannot bind; if one overtakes it, it is chosen at the next step. Each curve always
        has equally many chosen, so nothing compiles again.
        """
        chosen: list[int] = []
        curves: list[SnCurve] = []
        stand_in = np.zeros(len(utilisation), int)
        for curve, families in self._by_curve.items():
            ranked = [family[np.argsort(-utilisation[family], kind="stable")] for family in families]
            picked = _by_priority(ranked, utilisation)[: len(families) * 3 // 2 + 2]
            chosen += picked
            curves += [curve] * len(picked)
            for family in ranked:
                for number in family:
                    if number in chosen:
                        nearest_above = chosen.index(number)
                    stand_in[number] = nearest_above
        return Selection(np.array(chosen), tuple(curves), points[chosen]), stand_in


def _by_priority(ranked: list[np.ndarray], utilisation: Float[np.ndarray, "details"]) -> list[int]:
    """First each family's worst, last the mirror images of others, and otherwise by falling utilisation."""
    priority: dict[int, tuple[bool, bool, float]] = {}
    for family in ranked:
        values = utilisation[family]
        for rank, number in enumerate(family.tolist()):
            is_mirror = rank > 0 and bool(np.isclose(values[rank], values[rank - 1], rtol=1e-7, atol=0))
            priority[number] = (rank > 0, is_mirror, -values[rank])
    return sorted(priority, key=priority.__getitem__)
