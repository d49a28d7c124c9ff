"""Sample cases and small functions that several test files share."""

import csv
import re
from pathlib import Path
from typing import get_args

import numpy as np
from pydantic import BaseModel

import screen
from screen.arrays.jax_setup import compiler_options, import_jax
from screen.case.schema.case import document_of
from screen.case.text.document import Document
from screen.studies.load_case import open_document

DATA = Path(__file__).parent / "data"
PILE, FRAME = DATA / "pile.yaml", DATA / "frame.yaml"
GRAVITY, YEAR = 9.80665, 365.25 * 86400
MODULUS, DENSITY, SEAWATER = 2.1e11, 7850.0, 1025.0

# On this curve damage is proportional to the cube of the stress.
CUBIC = {"m1": 3, "log_a1": 12}
BY_CLASS = {"fatigue.joints.method": "classes", "fatigue.joints.moments_at": "node"}

# Exactly fourfold symmetric. Its bays have sections of their own, but equal ones, so the SCFs sit on ties.
JACKET = {
    "format": 1,
    "structure": {
        "sections": {
            "leg": {"diameter": 1.3, "thickness": 0.04},
            "lower": {"diameter": 0.7, "thickness": 0.02},
            "upper": {"diameter": 0.7, "thickness": 0.02},
        },
        "jacket": {
            "top": 12,
            "bottom_width": 14,
            "top_width": 10,
            "bays": 2,
            "leg_sections": "leg",
            "brace_sections": ["lower", "upper"],
        },
        "tower": {"cans": [{"top": 80, "diameter": 5.0, "thickness": 0.03}], "weld_spacing": 40},
        "masses": {"top": {"mass": 3e5, "inertia": [2e7, 2e7, 2e7]}},
    },
    "marine_growth": {"zones": [{"top": -1, "bottom": -20, "thickness": 0.08}]},
    "site": {
        "water_depth": 25,
        "wave_direction": 20,
        "sea_states": [{"hs": 1.5, "tp": 5.5, "probability": 0.8}, {"hs": 5, "tp": 9.5, "probability": 0.2}],
    },
}


def case_of(source, changes=None):
    """A case from a mapping, a path or an example's name, with other values at some case paths."""
    if isinstance(source, dict):
        return open_document(Document("case", "", source).overridden(changes or {}))
    return screen.load_case(source, changes)


def data_of(source, changes=None):
    return document_of(case_of(source, changes)).data


def damages(source, changes=None, method="dirlik"):
    return {detail.name: detail.damage for detail in screen.run(case_of(source, changes), method).details}


def table(name):
    with (DATA / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def deviation(found, expected):
    """The largest relative difference."""
    return float(np.max(np.abs(np.divide(found, expected) - 1)))


def tube(diameter, wall):
    """Area and second moment."""
    bore = diameter - 2 * wall
    return np.pi / 4 * (diameter**2 - bore**2), np.pi / 64 * (diameter**4 - bore**4)


def column(foot, head, diameter=1.0, wall=0.02):
    """One Euler-Bernoulli tube between two elevations, clamped at its foot, with no weight and no sea."""
    return {
        "format": 1,
        "structure": {
            "sections": {"tube": {"diameter": diameter, "thickness": wall}},
            "nodes": {"foot": [0, 0, foot], "head": [0, 0, head]},
            "members": {"column": {"nodes": ["foot", "head"], "section": "tube"}},
            "supports": {"foot": "fixed"},
            "beam_theory": "euler-bernoulli",
            "gravity_stiffness": False,
        },
    }


def schema_keys(annotation=screen.Case):
    """Every key of the case file, as (block class, key)."""
    keys = set()
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            keys |= {(annotation, field.alias or name)} | schema_keys(field.annotation)
    return keys.union(*map(schema_keys, get_args(annotation)))


def without_progress(text):
    """What a process printed, less the lines that say what it is doing, which depend on the machine's speed."""
    return re.sub(r"(?m)^.* \(\d+ s\)\n", "", text)


def quick_jit(function):
    """With the least effort of the compiler."""
    return import_jax().jit(function, compiler_options=compiler_options(optimised=False))
