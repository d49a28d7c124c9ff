"""ElastoDyn's tower, which is mass and bending stiffness per length, as equivalent tubes.

A tube of area A and second moment I has the outer diameter D with D² = 8I/A + 2A/π. So once the modulus
and the density are chosen, mass and stiffness fix the diameter and the wall at each station.
"""

from typing import Any

import numpy as np

from screen.readers.draft import Draft
from screen.readers.openfast.elastodyn import fractions
from screen.readers.openfast.text import InputFile
from screen.readers.stacks import STEP_LENGTH, Station, Steel, cans

MOST_STATIONS = 500
_DENSITIES = (7700.0, 9500.0)  # kg/m³: steel, with up to a fifth more for flanges and outfitting
_PARTS = 10_000
_TOLERANCE = 1e-3  # relative; what the rounding of a table can do to a size
_DUMMY_MASS = 10.0  # kg/m; a tower that is nowhere heavier only carries the nacelle, and has no tube to find
_SLENDERNESS = (20.0, 150.0, 400.0)  # the least, the usual and the greatest D/t of the tubes that stand for it
_DUMMY_DIAMETERS = (1.0, 12.0)  # m
_STIFFEST = 1e16  # Pa, the largest modulus that a case takes


def _properties(file: InputFile) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Fractions of the height, mass (kg/m) and bending stiffness (N·m²), with the adjustment factors applied."""
    rows = file.table_under("HtFract", file["NTwInpSt"].whole(0, 1, MOST_STATIONS))
    for name in (f"{direction}StTunr({mode})" for direction in ("FA", "SS") for mode in (1, 2)):
        if file.number(name) != 1:
            raise file[name].error(f"a tuned mode ({name}) cannot be represented. Set it to 1, and use AdjFASt.")
    mass, fore_aft, sideways = (
        file.number(factor, 0.01, 100) * np.array([row.number(column, 1 if column > 1 else 0, 1e20) for row in rows])
        for column, factor in enumerate(("AdjTwMa", "AdjFASt", "AdjSSSt"), start=1)
    )
    if (unequal := np.abs(sideways / fore_aft - 1) > 0.01).any():
        raise rows[unequal.argmax()].error(
            "a tower whose fore-aft and side-to-side stiffness differ cannot be represented by tubes. Make them equal."
        )
    if len(rows) == 1:
        return np.array([0.0, 1.0]), mass.repeat(2), fore_aft.repeat(2)
    return fractions(rows), mass, fore_aft


def _matching_density(mass: float, second_moment: float, diameter: float) -> float | None:
    """The density at which a station has this diameter, if steel can have it."""
    if (bore_fourth := diameter**4 - 64 * second_moment / np.pi) <= 0:
        return None
    density = mass / (np.pi / 4 * (diameter**2 - np.sqrt(bore_fourth)))
    return float(density) if _DENSITIES[0] <= density <= _DENSITIES[1] else None


def _continuous(elevation: np.ndarray, diameter: np.ndarray) -> np.ndarray:
    """One diameter across each step, and none of the waists that the mass of a flange or a platform feigns.

    Such a waist would be two cones, with SCFs that the real tower does not have.
    """
    level = np.concatenate([[0], np.cumsum(np.diff(elevation) > STEP_LENGTH)])
    heights = np.array([elevation[level == index][0] for index in range(level[-1] + 1)])
    widths = np.array([diameter[level == index].max() for index in range(level[-1] + 1)])
    sound = widths >= (1 - _TOLERANCE) * np.maximum.accumulate(widths[::-1])[::-1]
    sound[1:-1] &= sound[2:]  # a flange weighs on two stations, and the taper can hide the lower one
    if sound.sum() < 2:  # a tower that widens all the way up means it
        return widths[level]
    known_heights, known_widths = heights[sound], widths[sound]
    slope = (known_widths[1] - known_widths[0]) / (known_heights[1] - known_heights[0])
    return (np.interp(heights, known_heights, known_widths) + slope * np.minimum(heights - known_heights[0], 0))[level]


def _corners(stations: np.ndarray) -> list[Station]:
    """Leaves out the stations that lie on a straight taper between others."""
    kept = [0]
    for index in range(1, len(stations) - 1):
        run = stations[kept[-1] : index + 2]
        line = np.transpose([np.interp(run[:, 0], run[[0, -1], 0], run[[0, -1], size]) for size in (1, 2)])
        if np.diff(run[:, 0]).min() <= STEP_LENGTH or np.abs(line / run[:, 1:] - 1).max() > _TOLERANCE:
            kept.append(index)
    return [Station(*row) for row in stations[[*kept, -1]].tolist()]


def _spread_mass(stations: list[Station], elevation: np.ndarray, mass: np.ndarray) -> tuple[float, float]:
    """The tubes' density, and the mass (kg) that is left for the base, such as that of a flange there.

    Together they keep the total mass and its second moment about the base, which is what the first mode feels.
    """
    edges = np.linspace(elevation[0], elevation[-1], _PARTS + 1)
    levels, length = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    heights, *sizes = np.transpose(stations)
    diameter, wall = (np.interp(levels, heights, size) for size in sizes)
    volumes, masses = length * np.pi * wall * (diameter - wall), length * np.interp(levels, elevation, mass)
    lever = (levels - elevation[0]) ** 2
    density = masses @ lever / (volumes @ lever)
    surplus = masses.sum() - density * volumes.sum()
    if surplus < _TOLERANCE * masses.sum():
        return float(masses.sum() / volumes.sum()), 0.0
    return float(density), float(surplus.round())


def _unit_second_moment(slenderness: float) -> float:
    """I/D⁴ of a tube with this D/t."""
    return np.pi / 64 * (1 - (1 - 2 / slenderness) ** 4)


def _massless_tower(
    elevation: np.ndarray, stiffness: np.ndarray, steel: Steel, pile_diameter: float | None
) -> dict[str, Any]:
    """Tubes of one D/t with this bending stiffness (N·m²). Where no steel tube has it, the modulus makes it up."""
    thickest, usual, thinnest = (_unit_second_moment(ratio) for ratio in _SLENDERNESS)
    second_moment = stiffness[0] / steel.youngs_modulus
    base_diameter = pile_diameter or float(np.clip((second_moment / usual) ** 0.25, *_DUMMY_DIAMETERS))
    wanted = second_moment / base_diameter**4
    unit_second_moment = float(np.clip(wanted, thinnest, thickest))
    modulus = min(steel.youngs_modulus * (wanted / unit_second_moment), _STIFFEST)
    diameter = base_diameter * (stiffness / stiffness[0]) ** 0.25
    wall = diameter * (1 - (1 - 64 / np.pi * unit_second_moment) ** 0.25) / 2
    own = steel._replace(youngs_modulus=modulus, density=0.0)
    return {"material": own.differences(steel), "cans": cans(_corners(np.transpose([elevation, diameter, wall])))}


def read_tower(
    file: InputFile, base: float, top: float, steel: Steel, pile_diameter: float | None, draft: Draft
) -> tuple[dict[str, Any], float]:
    """A case's ``tower`` between two elevations (m), and the mass (kg) to add at its base."""
    share, mass, stiffness = _properties(file)
    elevation = base + (top - base) * (share - share[0]) / (share[-1] - share[0])
    if mass.max() <= _DUMMY_MASS:
        draft.warn(
            "massless-tower",
            "The tower has no mass, as in ElastoDyn, and its tubes are made up to have its stiffness. Their stresses "
            "and welds mean nothing. If it stands for a real tower, put in that one's cans and density.",
            {"structure.tower.material.density": 0},
        )
        return _massless_tower(elevation, stiffness, steel, pile_diameter), float(np.trapezoid(mass, elevation).round())
    if mass.min() < 1:
        raise file["NTwInpSt"].error(
            f"station {mass.argmin() + 1} has no mass while others have, which no tubes can give. Check TMassDen."
        )
    second_moment = stiffness / steel.youngs_modulus
    matching = _matching_density(mass[0], second_moment[0], pile_diameter) if pile_diameter else None
    density = matching or steel.density
    diameter = _continuous(elevation, np.sqrt(8 * second_moment * density / mass + 2 * mass / density / np.pi))
    if pile_diameter and abs(diameter[0] / pile_diameter - 1) < _TOLERANCE:
        diameter[elevation <= base + STEP_LENGTH] = pile_diameter
    bore_fourth = diameter**4 - 64 * second_moment / np.pi
    wall = (diameter - np.maximum(bore_fourth, 0) ** 0.25) / 2
    if (unfit := (bore_fourth <= 0) | (wall < 0.001) | (diameter > 30)).any():
        raise file["NTwInpSt"].error(
            f"no steel tube has the mass and stiffness of station {unfit.argmax() + 1}. Check its values and units."
        )

    stations = _corners(np.transpose([elevation, diameter, wall]))
    density_of_tubes, surplus = _spread_mass(stations, elevation, mass)
    own = steel._replace(density=round(density_of_tubes, 1))
    source = "the diameter of the tube on which it stands" if matching else f"a density of {density:g} kg/m³"
    draft.assume(
        "equivalent-tower",
        f"The tower is equivalent tubes with ElastoDyn's stiffness and total mass, for a modulus of "
        f"{steel.youngs_modulus / 1e9:g} GPa and {source}. Its stresses and welds are estimates: put in the real cans.",
    )
    if surplus:
        draft.assumed.append(f"{surplus:.0f} kg of the tower's mass, beyond that of its tubes, is put at its base.")
    return {"material": own.differences(steel), "cans": cans(stations)}, surplus
