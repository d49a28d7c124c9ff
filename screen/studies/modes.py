"""Natural frequencies, kinds of mode and masses."""

from dataclasses import dataclass

from screen.case.schema.case import Case
from screen.structure.assembly import line_masses, steel_mass
from screen.structure.model import REPORTED_MODES, BeamModel, build_beam_model
from screen.studies.campbell import Band, band_warnings, harmonic_bands
from screen.studies.explanation.mode_kinds import Mode, describe_modes
from screen.studies.explanation.validity import model_warnings
from screen.studies.hull_results import Flotation, flotation
from screen.studies.load_case import checked


@dataclass(frozen=True)
class Masses:
    """In kg. The added mass acts normal to each member, and a hull's ballast counts as `flooded`."""

    steel: float
    growth: float
    flooded: float
    added: float
    point: float


@dataclass(frozen=True)
class ModesResult:
    name: str
    frequencies_hz: list[float]
    modes: list[Mode]
    mass_kg: Masses
    bands: list[Band]
    """Of the rotor's harmonics; empty without a turbine."""
    warnings: list[str]
    flotation: Flotation | None = None
    """None unless the structure floats."""


def _masses(structure: BeamModel) -> Masses:
    line, length, frame = line_masses(structure.beams, structure.design), structure.mesh.length, structure.mesh.frame
    of_columns = structure.column_flow.band_masses[:, 0, 0].sum() if structure.column_flow else 0.0
    return Masses(
        steel=float(steel_mass(structure.beams, structure.design)),
        growth=float(line.growth @ length),
        flooded=float((line.flooded + line.ballast) @ length),
        added=float(line.added @ length + of_columns),
        point=float(sum(body.mass for node, body in frame.masses.items() if node not in frame.plates)),
    )


def _unchecked_warnings(bands: list[Band], structure: BeamModel, listed: int) -> list[str]:
    needed = structure.modes_below(bands[-1].highest_hz) if bands else 0
    if needed <= listed:
        return []
    return [
        f"{needed} modes lie below the top of the {bands[-1].harmonic}P band, and only {listed} were "
        f"checked against the bands. Use --count {needed}."
    ]


def modes(case: Case, count: int = REPORTED_MODES) -> ModesResult:
    """The lowest `count` natural frequencies in water, with growth, flooding and added mass."""
    case = checked(case)
    structure = build_beam_model(case)
    # One more than asked for, to tell whether the last is repeated.
    found = describe_modes(structure, *structure.eigenpairs(count + 1))[:count]
    frequencies, bands = [mode.frequency_hz for mode in found], harmonic_bands(case)
    return ModesResult(
        name=case.name,
        frequencies_hz=frequencies,
        modes=found,
        mass_kg=_masses(structure),
        bands=bands,
        warnings=[
            *model_warnings(case, structure),
            *band_warnings(bands, frequencies),
            *_unchecked_warnings(bands, structure, len(frequencies)),
        ],
        flotation=flotation(case, structure) if case.structure.hull else None,
    )
