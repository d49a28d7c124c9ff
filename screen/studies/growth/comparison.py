"""Sets the damage and the loads of the scenarios beside those of the clean structure."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from screen.details.joints.group import SPOT_NAMES
from screen.studies.growth.lifetime import Outcome
from screen.studies.growth.results import FoundationLoad, GoverningScenario, GroupLife, LongerLife

LONGER = 1.01
"""A smaller gain in life can come from the mesh, which follows the zones."""
NO_DAMAGE = 1e-300
_ON_CHORD = np.array([name.startswith("chord") for name in SPOT_NAMES])
_OUTSIDE_BAYS = {
    "girth": "girth weld",
    "brace": "brace end",
    "weld": "own weld",
    "point": "read-out point",
    "shell": "joint by shells",
}

Group = tuple[int, str, str]
"""The bay (0 for none), the location in words and the joint type."""


def _group_damages(outcome: Outcome, bays: Mapping[str, int]) -> Iterator[tuple[Group, float, str]]:
    """The two sides of a joint on a leg count apart, as Fevåg's K-brace and K-leg do."""
    for detail in outcome.run.details:
        if detail.kind in _OUTSIDE_BAYS:
            yield (0, detail.zone, _OUTSIDE_BAYS[detail.kind]), detail.damage, detail.name
            continue
        bay, spots = bays[detail.member], outcome.spot_damage[detail.name]
        sides = {"": spots} if detail.kind == "X" else {" brace": spots[~_ON_CHORD], " chord": spots[_ON_CHORD]}
        for side, damage in sides.items():
            yield (bay, f"bay {bay}", detail.kind + side), float(damage.max()), detail.name


def group_lives(clean: Outcome, outcomes: Sequence[Outcome], bays: Mapping[str, int]) -> list[GroupLife]:
    """Bays from the bottom up, then the welds."""
    worst: dict[Group, list[tuple[float, str]]] = defaultdict(list)
    for outcome in (clean, *outcomes):
        members = defaultdict(list)
        for group, damage, name in _group_damages(outcome, bays):
            members[group].append((damage, name))
        for group, found in members.items():
            # Rounded, so that the first of several mirror images is named whatever the last bits say.
            worst[group].append(max(found, key=lambda pair: float(f"{pair[0]:.9g}")))
    lives = []
    for group in sorted(worst, key=lambda group: (group[0] == 0, group)):
        own, *others = (clean.run.design_life_years / d if d > NO_DAMAGE else None for d, _ in worst[group])
        ratios = [life / own if life and own else None for life in others]
        lives.append(GroupLife(group[2], group[1], own, others, ratios, [name for _, name in worst[group][1:]]))
    return lives


def compare_details(clean: Outcome, outcomes: Sequence[Outcome]) -> tuple[list[GoverningScenario], list[LongerLife]]:
    """Mass alone and diameter alone are no states of a real structure, so they count only if nothing else is there."""
    real = [outcome for outcome in outcomes if outcome.scenario.case.marine_growth.effect == "both"] or outcomes
    by_name = {outcome.scenario.name: {detail.name: detail for detail in outcome.run.details} for outcome in real}
    governing, longer = [], []
    for own in clean.run.details:
        found = {scenario: details[own.name] for scenario, details in by_name.items()}
        damage = {scenario: float(f"{detail.damage:.9g}") for scenario, detail in found.items()}
        most, least = max(damage, key=damage.__getitem__), min(damage, key=damage.__getitem__)
        governing.append(
            GoverningScenario(own.name, most, found[most].utilisation, found[most].life_years, own.life_years)
        )
        if NO_DAMAGE < damage[least] < own.damage / LONGER:
            longer.append(LongerLife(own.name, least, own.damage / found[least].damage, own.utilisation))
    return sorted(governing, key=lambda detail: -float(f"{detail.utilisation:.9g}")), longer


def foundation_loads(clean: Outcome, outcomes: Sequence[Outcome]) -> list[FoundationLoad]:
    return [
        FoundationLoad(own.location, own.quantity, own.unit, own.range, [load.range for load in others])
        for own, *others in zip(*(outcome.run.equivalent_loads for outcome in (clean, *outcomes)), strict=True)
    ]
