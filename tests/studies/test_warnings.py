"""Doubtful input and physics outside a method's range are warned of, and sound cases are not."""

import pytest

import screen
from tests.helpers import CUBIC, JACKET, case_of, data_of

MONOPILE = data_of(
    "oc3-monopile", {"hydrodynamics.diffraction": True, "site.sea_states": [{"hs": 2, "tp": 7, "probability": 1}]}
)
SOUND_JACKET = data_of(JACKET, {"structure.jacket.bays": 3, "structure.jacket.brace_sections": "lower"})
del SOUND_JACKET["structure"]["sections"]["upper"]
STUB = [{"top": 5, "diameter": 6, "thickness": 0.06}, {"top": 5.001, "thickness": 0.06}, {"top": 10, "thickness": 0.06}]


def warnings(source, changes=None):
    return screen.run(case_of(source, changes)).warnings


@pytest.mark.parametrize("source", [MONOPILE, SOUND_JACKET], ids=["monopile", "jacket"])
def test_a_sound_case_has_no_warning(source):
    assert warnings(source) == []


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        (MONOPILE, {"structure.sections.spare": {"diameter": 1, "thickness": 0.02}}, "no effect: spare"),
        (MONOPILE, {"fatigue.curves.spare": CUBIC}, "no effect: spare"),
        (MONOPILE, {"marine_growth.zones": [{"top": -30, "bottom": -40, "thickness": 0.1}]}, "covers no member"),
        (MONOPILE, {"structure.corrosion.zones": [{"top": -30, "bottom": -40, "allowance": 0.003}]}, "takes nothing"),
        (MONOPILE, {"structure.masses.top.mass": 350}, "not tonnes"),
        (
            MONOPILE,
            {"structure.gravity_stiffness": False, "structure.monopile.support.stiffness": [2e6] * 3 + [3e8] * 3},
            "in N, not kN",
        ),
        (MONOPILE, {"structure.monopile.cans": STUB, "structure.beam_theory": "euler-bernoulli"}, "rounding"),
        (MONOPILE, {"structure.monopile.penetration": 10}, "stand free"),
        (
            MONOPILE,
            {"structure.monopile.penetration": 30, "site.soil": [{"depth": 30, "sand": {"friction_angle": 35}}]},
            "slender piles",
        ),
        (MONOPILE, {"structure.tower.cans.0.diameter": 6.05}, "offsets the walls by up to 25 mm"),
        (MONOPILE, {"fatigue.girth_welds.curve": "eurocode/90"}, "steel in air"),
        (MONOPILE, {"fatigue.girth_welds.curve": "dnv-2024/C"}, "one source"),
        (MONOPILE, {"analysis.frequency_range": [0.03, 0.25]}, "misses the resonance"),
        (MONOPILE, {"analysis.frequency_range": [0.14, 0.8]}, "cuts off"),
        (MONOPILE, {"site.sea_states.0.hs": 5.5}, "limiting steepness"),
        (MONOPILE, {"site.sea_states.0.hs": 7, "site.sea_states.0.tp": 12}, "0.3 of the depth"),
        (MONOPILE, {"hydrodynamics.diffraction": False}, "diffraction: true"),
        (MONOPILE, {"site.wave_direction": 1.571}, "radians"),
        (SOUND_JACKET, {"structure.jacket.bottom": -20}, "ends above the seabed"),
        (SOUND_JACKET, {"structure.sections.lower.diameter": 1.5}, "β = d/D"),
        (SOUND_JACKET, {"structure.sections.lower.thickness": 0.043}, "τ = t/T"),
        (SOUND_JACKET, {"structure.sections.lower.thickness": 0.01}, "γ = D/2T"),
        (SOUND_JACKET, {"structure.jacket.bays": 1}, "below 20°"),
        (SOUND_JACKET, {"fatigue.joints.overrides.A0.chord_length": 1}, "α = 2L/D"),
        (SOUND_JACKET, {"fatigue.joints.overrides.A1.gap": 2}, "gap wider"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_warning(source, changes, words):
    assert sum(words in warning for warning in warnings(source, changes)) == 1
