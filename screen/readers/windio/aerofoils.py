"""The lift and drag along a windIO blade, blended from the aerofoils that it names."""

from typing import NamedTuple

import numpy as np
from jaxtyping import Float

from screen.errors import suggest
from screen.readers.polars import ANGLES, COVERED, Polar, at_reynolds_number, blend, covers_working_angles
from screen.readers.turbine_draft import AlongBlade, TurbineDraft
from screen.readers.windio.file import TurbineFile

MOST_ANGLES = 5000


class _Placed(NamedTuple):
    """An aerofoil at its place on the blade."""

    place: float  # on the blade's grid
    name: str
    thickness: float | None  # over the chord
    polar: Polar


def _coefficient(file: TurbineFile, home: str, low: float) -> np.ndarray:
    angles = file.angle_unit * file.numbers(f"{home}.grid", 2, -360, 360, MOST_ANGLES)
    values = file.numbers(f"{home}.values", 2, low, 5, MOST_ANGLES)
    if len(angles) != len(values) or not covers_working_angles(angles) or np.abs(angles).max() > 361:
        raise file.error(
            f"{home}.grid",
            f"does not fit. Let it rise from {COVERED[0]:g} degrees or less to {COVERED[1]:g} or more, "
            f"in {'radians' if file.is_version_1 else 'degrees'}, with one angle for each value.",
        )
    return np.interp(ANGLES, angles, values)


def _polars_by_reynolds(file: TurbineFile, aerofoil: str, configuration: str | None) -> dict[float, Polar]:
    """Of the named configuration, such as clean or rough, or else of the first."""
    polars = file.entries(f"{aerofoil}.polars")
    names = [str(file.get(f"{polar}.configuration")) for polar in polars]
    wanted = names[0] if configuration is None else configuration
    chosen = [polar for polar, name in zip(polars, names, strict=True) if name.lower() == wanted.lower()]
    if not chosen:
        raise file.error(f"{aerofoil}.polars", f"has no configuration '{wanted}'. {suggest(wanted, names)}")
    tables = chosen if file.is_version_1 else file.entries(f"{chosen[0]}.re_sets")
    found: dict[float, Polar] = {}
    for table in tables:
        lift = _coefficient(file, file.either(f"{table}.cl", f"{table}.c_l"), -5)
        # Extrapolated tables may dip a little below zero.
        drag = np.maximum(_coefficient(file, file.either(f"{table}.cd", f"{table}.c_d"), -0.5), 0)
        reynolds = file.number(f"{table}.re", 1) if len(tables) > 1 else 1.0
        found.setdefault(reynolds, np.array([lift, drag]))
    return found


def _weights(file: TurbineFile, entry: str) -> list[tuple[str | None, float]]:
    """Version 2 may mix several configurations of one aerofoil."""
    if not file.has(f"{entry}.configuration"):
        return [(None, 1.0)]
    names = [str(file.get(path)) for path in file.entries(f"{entry}.configuration")]
    weights = file.numbers(f"{entry}.weight", 1, 0, 1) if file.has(f"{entry}.weight") else np.ones(1)
    if len(weights) != len(names) or abs(weights.sum() - 1) > 0.01:
        raise file.error(f"{entry}.weight", "does not fit. Give one for each configuration, with a sum of 1.")
    return list(zip(names, weights.tolist(), strict=True))


def _positions(file: TurbineFile, shape: str) -> list[tuple[float, str, str]]:
    """Of each aerofoil on the blade: its place, the path of its entry and the path of its name."""
    if file.is_version_1:
        labels = file.entries(f"{shape}.airfoil_position.labels")
        places = file.grid(f"{shape}.airfoil_position", len(labels)).tolist()
        return list(zip(places, labels, labels, strict=True))
    entries = file.entries(f"{shape}.airfoils")
    places = [file.number(f"{entry}.spanwise_position", 0, 1) for entry in entries]
    if places != sorted(places):
        raise file.error(f"{shape}.airfoils", "the positions do not rise. List them from the root to the tip.")
    return [(place, entry, f"{entry}.name") for place, entry in zip(places, entries, strict=True)]


def _placed(file: TurbineFile, shape: str, turbine: TurbineDraft) -> list[_Placed]:
    homes = {str(file.get(f"{home}.name")): home for home in file.entries("airfoils")}
    chords = file.curve(f"{shape}.chord", 0, 20)
    placed = []
    for place, entry, label in _positions(file, shape):
        if (name := str(file.get(label))) not in homes:
            raise file.error(label, f"no aerofoil is named '{name}'. {suggest(name, homes)}")
        chord = max(float(np.interp(place, *chords)), 0.01)
        relative_radius = (turbine.root_radius + place * turbine.blade_length) / turbine.tip_radius
        polar = np.zeros((2, len(ANGLES)))
        for configuration, weight in _weights(file, entry):
            by_reynolds = _polars_by_reynolds(file, homes[name], configuration)
            polar += weight * at_reynolds_number(by_reynolds, chord, relative_radius)
            if len(by_reynolds) > 1:
                turbine.assumed.append("Each aerofoil's tables are blended for its Reynolds number near rated wind.")
            if configuration is None and file.has(f"{homes[name]}.polars.{len(by_reynolds)}"):
                turbine.assumed.append("An aerofoil with several configurations has its first.")
        thickness = file.optional(file.either(f"{homes[name]}.rthick", f"{homes[name]}.relative_thickness"), 0, 2)
        placed.append(_Placed(place, name, thickness, polar))
    return placed


def _by_thickness(placed: list[_Placed]) -> dict[float, Polar]:
    """From the thinnest up. It is empty unless a thickness tells which aerofoil is meant."""
    polars = {aerofoil.thickness: aerofoil.polar for aerofoil in placed if aerofoil.thickness is not None}
    names = {aerofoil.name for aerofoil in placed}
    distinct = len(polars) == len(names)
    # An aerofoil may be rough at one place and clean at another.
    alike = distinct and all(np.allclose(each.polar, polars[each.thickness or 0.0], atol=0.02) for each in placed)
    return dict(sorted(polars.items())) if alike else {}


def polars_along(
    file: TurbineFile, shape: str, grid: AlongBlade, turbine: TurbineDraft
) -> Float[np.ndarray, "stations 2 angles"]:
    placed = _placed(file, shape, turbine)
    by_thickness = _by_thickness(placed) if file.has(f"{shape}.rthick") else {}
    if by_thickness:
        turbine.assumed.append("Lift and drag run linearly between the aerofoils, by the blade's relative thickness.")
        thickness = np.interp(grid, *file.curve(f"{shape}.rthick", 0, 2))
        return np.array([blend(each, list(by_thickness), list(by_thickness.values())) for each in thickness])
    turbine.assumed.append("Lift and drag run linearly between the aerofoils, by their positions along the blade.")
    places, polars = [aerofoil.place for aerofoil in placed], [aerofoil.polar for aerofoil in placed]
    return np.array([blend(place, places, polars) for place in grid])
