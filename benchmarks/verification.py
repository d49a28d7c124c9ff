"""Print the figures of docs/theory/verification.md. Needs the test extra; ``--gradients`` adds the slow JAX part."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from screen.studies.model import import_jax
from tests import references
from tests.helpers import table
from tests.methods import test_derivatives


def percent(share: float) -> str:
    return f"{100 * share:.3f} %"


def reference_cases() -> Iterator[list[str]]:
    yield ["Case", "First five frequencies", "Dirlik damage", "Narrow-band damage"]
    for name in references.REFERENCE_CASES:
        dirlik, narrow = (references.reference_case(name, method) for method in ("dirlik", "narrow-band"))
        yield [name, *map(percent, (*dirlik, narrow[1]))]


def substructures() -> Iterator[list[str]]:
    yield ["Substructure", "Beams", "SubDyn's elements a member", "Top", "Mass", "First ten frequencies"]
    for row in table("subdyn_modes.csv"):
        mass, frequencies = references.substructure(row)
        yield [row["model"], row["element"], row["NDiv"], row["interface"], percent(mass), percent(frequencies)]


def regular_waves() -> Iterator[list[str]]:
    yield ["Structure", "Growth", "Shear and moment", "Phase"]
    found: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for row in table("hydrodyn_regular.csv"):
        growth = "0.1 m" if int(row["marine_growth"]) else "none"
        found.setdefault((row["model"], growth), []).append(references.regular_wave(row))
    for key, errors in found.items():
        size, phase = np.max(errors, axis=0)
        yield [*key, percent(size), f"{phase:.2f}°"]


def whole_structures() -> Iterator[list[str]]:
    yield ["Structure", "OpenFAST", "Difference"]
    for name, frequency in references.COUPLED_FREQUENCY.items():
        yield [name, f"{frequency} Hz", percent(references.whole_frequency(name))]


def check_values() -> Iterator[list[str]]:
    yield ["Check", "Cases", "Largest difference"]
    for name, measure, rows, unit in (
        ("Efthymiou SCFs", references.joint_scf, table("scf_cases.csv"), "absolute"),
        ("S-N lives", references.sn_curve, table("sn_curves.csv"), "relative"),
        ("Spectral damage rates", references.estimator, references.estimator_rows(), "relative"),
    ):
        yield [name, str(len(rows)), f"{max(map(measure, rows)):.0e} {unit}"]
    drops = [references.fevag_drops(*brace) for brace in references.FEVAG]
    yield ["Frequency drops of Fevåg's Table A.2", str(2 * len(drops)), f"{max(drops):.2f} percentage points"]


def refinement() -> Iterator[list[str]]:
    yield ["Case", "Damping", *(key.capitalize() for key in references.REFINEMENTS)]
    for name in references.REFINED_CASES:
        for damping in (0.01, 0.003):
            changes = (references.refinement(name, damping, key) for key in references.REFINEMENTS)
            yield [name, f"{100 * damping:g} %", *map(percent, changes)]


def gradients() -> Iterator[list[str]]:
    yield ["Case", "JAX against NumPy", "Gradient against central differences"]
    for name in test_derivatives.CASES:
        yield [name, *(f"{error:.0e}" for error in test_derivatives.gradient_error(import_jax(), name))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gradients", action="store_true")
    studies = [reference_cases, substructures, regular_waves, whole_structures, check_values, refinement]
    for study in studies + [gradients] * parser.parse_args().gradients:
        headings, *rows = study()
        for row in (headings, ["---"] * len(headings), *rows):
            print(f"| {' | '.join(row)} |")
        print(flush=True)


if __name__ == "__main__":
    main()
