"""``screen gradient``, and derivatives where they are hardest."""

import re
from pathlib import Path

import jax
import numpy as np
import pytest
from scipy.optimize import brentq

import screen
from tests.helpers import DENSITY, PILE, case_of, damages, quick_jit

FULL_LOADS = {"hydrodynamics": {"drag": "roughness", "diffraction": True}, "marine_growth.zones.0.thickness": 0.0}


@pytest.mark.slow
def test_the_command_equals_differences_of_separate_runs_and_holds_at_zero_growth(cli, tmp_path):
    settings = [part for path, value in FULL_LOADS.items() for part in ("--set", f"{path}={value}")]
    result = cli("gradient", PILE, *settings, "--detail", "mudline", "--verify", "--json", "--csv", "g.csv").json
    assert result["damage"] == pytest.approx(damages(PILE, FULL_LOADS)["mudline"])
    assert len(result["gradient"]) == 6
    for path, value in result["values"].items():
        step = 1e-5 * value or 1e-8
        above, below = (damages(PILE, FULL_LOADS | {path: max(value + h, 0)})["mudline"] for h in (step, -step))
        # At zero growth the roughness makes the damage curve sharply, so that step is tiny and one-sided.
        assert result["gradient"][path] == pytest.approx((above - below) / (step * (1 + bool(value))), rel=1e-4), path
        assert result["finite_differences"][path] == pytest.approx(result["gradient"][path], rel=1e-4)
    assert result["mass_gradient"]["structure.sections.pile.diameter"] == pytest.approx(DENSITY * np.pi * 0.06 * 42)
    path = "structure.sections.tower.thickness"
    above, below = (screen.modes(case_of(PILE, FULL_LOADS | {path: 0.03 + h})).frequencies_hz[0] for h in (1e-5, -1e-5))
    assert result["frequency_gradient"][path] == pytest.approx((above - below) / 2e-5, rel=1e-4)
    sizes = np.abs(list(result["gradient"].values()))
    assert (np.diff(sizes) <= 0).all()
    assert (tmp_path / "g.csv").read_text().startswith("path,value,damage,frequency_hz,steel_mass_kg,finite_difference")


def test_an_unknown_detail_is_refused(cli):
    outcome = cli("gradient", PILE, "--detail", "mudlin")
    assert (outcome.status, "Did you mean 'mudline'" in outcome.err) == (2, True)


@pytest.mark.slow
def test_the_gradient_holds_where_two_modes_cross():
    # A heavy rotor brings the torsion mode down onto the bending pair, in the middle of the waves' band.
    def changes(inertia):
        return {"structure.masses.top.inertia": [2.5e7, 2.5e7, inertia], "site.wave_direction": 30, "hydrodynamics": {}}

    def gap(inertia):
        modes = screen.modes(case_of(PILE, changes(inertia))).modes
        return (
            min(m.frequency_hz for m in modes if "torsion" in m.description)
            - screen.modes(case_of(PILE)).frequencies_hz[0]
        )

    crossing = changes(brentq(gap, 5e8, 2e9, rtol=1e-12))
    model = screen.build_model(case_of(PILE, crossing))
    assert np.ptp(screen.modes(case_of(PILE, crossing)).frequencies_hz[:3]) < 1e-8
    gradient = quick_jit(jax.grad(lambda design: model(design).damage[1]))(model.design)
    for path, value in model.design.items():
        above, below = (damages(PILE, crossing | {path: value * (1 + h)})["tower-base"] for h in (1e-4, -1e-4))
        assert gradient[path] == pytest.approx((above - below) / (2e-4 * value), rel=1e-4), path


@pytest.mark.slow
def test_the_example_in_the_docs_runs():
    page = (Path(__file__).parents[2] / "docs/reference/python.md").read_text("utf-8")
    scope = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, scope)
    wall, sweep = scope["wall"], np.asarray(scope["sweep"].damage[:, scope["mudline"]])
    assert scope["reverse"][wall] == pytest.approx(float(scope["forward"].damage[wall][scope["mudline"]]), rel=1e-7)
    assert sweep[1] == pytest.approx(next(d.damage for d in scope["result"].details if d.node == "mudline"), rel=1e-7)
    assert scope["reverse"][wall] == pytest.approx((sweep[2] - sweep[0]) / 0.002, rel=0.01)
