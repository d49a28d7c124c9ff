"""Which caveats hold for a case: those that it states, until they are mended, and those that its structure shows."""

from typing import Any

from screen.case.geometry.expansion import expand
from screen.case.geometry.frame import Frame
from screen.case.schema.case import Case, document_of
from screen.case.schema.caveats import Caveat
from screen.case.schema.fatigue import ASSUMED_SCF_ON_COLUMNS
from screen.case.schema.fields import Block
from screen.errors import suggest

BARE_TOP, STAND_IN_SEA = "bare-tower-top", "stand-in-sea"
ASSUMED_SCF = "assumed-scf-on-columns"
_NEAR_TOP = 2.0  # m; a mass that far down still stands for the nacelle
_TOKEN_MASS = 100.0  # kg; models give less than this where their program refuses zero


def _value_at(case: Case, path: str, caveat: str) -> Any:
    """None if the case leaves out the key, or one above it."""
    value: Any = case
    for key in path.split("."):
        if isinstance(value, Block):
            keys = type(value).model_fields
            if key not in keys:
                place = f"caveats.{caveat}.as_long_as"
                raise document_of(case).error(place, f"'{key}' in {path} is no key of a case. {suggest(key, keys)}")
            value = getattr(value, key)
        elif isinstance(value, list) and key.isdecimal() and int(key) < len(value):
            value = value[int(key)]
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return value


def stated_caveats(case: Case) -> dict[str, Caveat]:
    """Those of the case's own that have not lapsed. A mistyped path is refused, or it would silence its caveat."""
    standing = {}
    for name, caveat in case.caveats.items():
        values = {path: _value_at(case, path, name) for path in caveat.as_long_as}
        if values == caveat.as_long_as:
            standing[name] = caveat
    return standing


def _has_bare_top(case: Case, frame: Frame) -> bool:
    if case.structure.tower is None and case.turbine is None:
        return False
    top = case.turbine.node if case.turbine else "top"
    body_of = frame.rigid_bodies()
    lowest = frame.nodes[top][2] - _NEAR_TOP
    carried = (node for node, body in frame.masses.items() if body.mass >= _TOKEN_MASS)
    return not any(body_of[node] == body_of[top] or frame.nodes[node][2] >= lowest for node in carried)


def _assumes_scf_on_columns(case: Case) -> bool:
    hull, fatigue = case.structure.hull, case.fatigue
    if hull is None or fatigue.joints.scf_on_columns or not fatigue.joints.find:
        return False
    own = {(weld.member, weld.node) for weld in fatigue.welds.values()}
    own |= {(point.member, point.node) for point in fatigue.points.values()}
    assessed = {name: brace for name, brace in hull.braces.items() if case.structure.sections[brace.section].assess}
    ends = [(name, end.column) for name, brace in assessed.items() for end in brace.ends]
    return any((name, f"{name}-{column}") not in own and column not in fatigue.joints.shell for name, column in ends)


def open_caveats(case: Case, frame: Frame) -> dict[str, Caveat]:
    """By name, those that block a pass first. Each note ends with the way to clear it."""
    found = {
        name: caveat.model_copy(update={"note": f"{caveat.note} (Once that is settled, delete caveats.{name}.)"})
        for name, caveat in stated_caveats(case).items()
    }
    # Found from the structure itself, so that deleting a note cannot make a bare tower pass.
    if _has_bare_top(case, frame):
        node = case.turbine.node if case.turbine else "top"
        note = (
            "The tower carries no rotor and nacelle, so the frequencies are far too high and the damage can be far "
            f"too low. Add structure.masses.{node}, with mass, offset and inertia."
        )
        found[BARE_TOP] = Caveat(note=note, blocks_pass=True)
    if _assumes_scf_on_columns(case):
        note = (
            f"The braces' ends on the columns have an assumed SCF of {ASSUMED_SCF_ON_COLUMNS:g}, which holds only for "
            "a well stiffened joint. Describe them in fatigue.joints.shell, or give fatigue.joints.scf_on_columns."
        )
        found[ASSUMED_SCF] = Caveat(note=note, blocks_pass=True)
    return dict(sorted(found.items(), key=lambda item: not item[1].blocks_pass))


def blocking_caveats(case: Case) -> list[str]:
    """The names of those that keep the case from passing."""
    return [name for name, caveat in open_caveats(case, expand(case)).items() if caveat.blocks_pass]


def blocked_in_words(names: list[str]) -> str:
    """A sentence to end a verdict with, if there are any such caveats."""
    return f" The case cannot pass until these caveats are cleared: {', '.join(names)}." if names else ""
