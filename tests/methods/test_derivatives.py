"""JAX against NumPy, and its derivatives against central differences, where frequencies repeat."""

from functools import cache

import numpy as np
import pytest

import screen
from screen.studies.model import import_jax, prepare_evaluator
from tests.helpers import FRAME, JACKET, PILE, case_of, quick_jit

CASES = {
    "pile": (
        PILE,
        {
            "hydrodynamics": {"drag": 1.0, "diffraction": True},
            "structure.beam_theory": "timoshenko",
            "structure.gravity_stiffness": True,
            "structure.damping_ratio": 0.003,
            "site.current": {"speed": 0.8, "direction": 60},
        },
    ),
    # One leg has a section of its own, equal to the others, so that its derivatives split the repeated pairs.
    "frame": (
        FRAME,
        {
            "hydrodynamics.drag": 1.0,
            "structure.sections.odd": {"diameter": 1.4, "thickness": 0.04},
            "structure.members.leg10.section": "odd",
        },
    ),
    "jacket": (
        JACKET,
        {
            "hydrodynamics": {"drag": "roughness", "inertia": "roughness"},
            "site.wave_direction": [{"direction": 20, "probability": 0.6}, {"direction": 75, "probability": 0.4}],
            "structure.jacket.piles": [{"penetration": 15, "section": "leg"}],
            "structure.jacket.cross_joints": [{"can": {"thickness": 0.028, "length": 1.6}}, {}],
            "structure.joints.A1": {
                "can": {"thickness": 0.05, "length": 3},
                "stubs": {"thickness": 0.026, "length": 2},
            },
            "structure.joint_flexibility": "buitrago",
            "fatigue.joints.overrides.B1.class": "K",
            "site.soil": [{"depth": 15, "clay": {"undrained_strength": [5e4, 2e5], "strain_50": 0.005}}],
        },
    ),
}


@pytest.fixture(scope="module")
def jax():
    jax = import_jax()
    with jax.numpy_rank_promotion("raise"):
        yield jax


@cache
def model_of(name):
    return screen.build_model(case_of(*CASES[name]))


def flat(evaluation, xp=np):
    return xp.concatenate([evaluation.damage, evaluation.frequencies_hz[:5], xp.stack([evaluation.steel_mass_kg])])


@cache
def differences(name):
    """The outputs in NumPy, and d ln(output)/d ln(value) by central differences, as (outputs, values)."""
    evaluate = prepare_evaluator(case_of(*CASES[name]), "dirlik")
    # A shorter step drowns in the rounding of the solves; a longer one feels the kinks of the SCFs.
    # The jacket has a kink 2e-5 below its legs' diameter, and no difference may reach over it.
    design, step = evaluate.prepared.structure.design, 1e-5 if name == "jacket" else 3e-5
    up, down = (
        np.log([flat(evaluate(design * (1 + sign * step * unit))) for unit in np.eye(len(design))]) for sign in (1, -1)
    )
    return flat(evaluate(design)), (up - down).T / (2 * step)


def gradient_error(jax, name):
    """Of the values against NumPy's; then of each damage's gradient, over its largest term."""
    model, (values, expected) = model_of(name), differences(name)

    def weighted(design, weights):
        damage = model(design).damage
        return weights @ jax.numpy.log(damage), damage

    # The pile takes the jit that users write; the others one that compiles in half the time.
    gradient_of, errors = (jax.jit if name == "pile" else quick_jit)(jax.grad(weighted, has_aux=True)), []
    count = len(model.details)
    # Every kind of detail, without one backward pass for each of a jacket's hundred.
    for index in range(0, count, 1 + count // 16):
        gradient, damage = gradient_of(model.design, np.eye(count)[index])
        found = np.array([gradient[path] * value for path, value in model.design.items()])
        errors.append(np.abs(found - expected[index]).max() / np.abs(expected[index]).max())
    return np.abs(damage / values[:count] - 1).max(), max(errors)


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_jit_of_grad_equals_central_differences(jax, name):
    value, gradient = gradient_error(jax, name)
    assert value < 1e-6
    assert gradient < 1e-4


@pytest.mark.slow
def test_jacfwd_of_damage_frequencies_and_mass(jax):
    model, (values, expected) = model_of("pile"), differences("pile")
    columns = jax.jacfwd(lambda design: flat(model(design), jax.numpy))(model.design)
    found = np.array([columns[path] * value / values for path, value in model.design.items()]).T
    assert (np.abs(found - expected).max(axis=1) < 1e-4 * np.abs(expected).max(axis=1)).all()


@pytest.mark.slow
def test_vmap_equals_separate_runs_and_a_design_that_buckles_gives_nan(jax):
    path, walls = "structure.sections.tower.thickness", [0.03, 0.04, 0.0001]
    model = model_of("pile")
    batch = np.asarray(jax.vmap(lambda wall: model({path: wall}).damage)(np.array(walls)))
    for wall, found in zip(walls[:2], batch, strict=False):
        source, changes = CASES["pile"]
        run = {detail.name: detail.damage for detail in screen.run(case_of(source, changes | {path: wall})).details}
        assert found == pytest.approx([run[name] for name in model.details], rel=1e-4)
    assert np.isnan(batch[2]).all()


def test_an_unknown_design_path_is_refused():
    with pytest.raises(screen.InputError, match=r"Did you mean 'structure\.sections\.pile\.thickness'"):
        model_of("pile")({"structure.sections.pile.thicknes": 0.05})
