"""Checks the named axes in the signature of every numerical function, at every call in the quick tests."""

import numpy as np
from beartype import BeartypeConf, FrozenDict, beartype
from jaxtyping import install_import_hook

# Numba cannot compile a checked function, so its loops stand in modules of their own, which are not listed.
NUMERICAL = [
    "screen.arrays",
    "screen.details",
    "screen.environment",
    "screen.fatigue.curves",
    "screen.fatigue.estimators",
    "screen.fatigue.rainflow",
    "screen.fatigue.wide_band",
    "screen.loads",
    "screen.methods",
    "screen.pipeline",
    "screen.structure",
    "screen.studies.explanation.mode_kinds",
    "screen.studies.joint.rates",
    "screen.studies.sizing",
    "screen.ultimate",
    "validate.simulation.full",
    "validate.simulation.kinematics",
    "validate.simulation.reduced",
    "validate.simulation.coupled",
    "validate.simulation.shared",
    "validate.simulation.simulator",
    "validate.simulation.wave_filters",
    "validate.simulation.waves",
    "validate.simulation.wind.aerofoils",
    "validate.simulation.wind.body",
    "validate.simulation.wind.control",
    "validate.simulation.wind.drag",
    "validate.simulation.wind.field",
    "validate.simulation.wind.replayed_loads",
    "validate.simulation.wind.settling",
    "validate.simulation.wind.winds",
]

# As for mypy, a whole number may stand for a float. NumPy's own whole numbers count too.
_WHOLE = int | np.integer
checked = beartype(conf=BeartypeConf(hint_overrides=FrozenDict({int: _WHOLE, float: float | _WHOLE})))


def check_axes_from_now_on():
    install_import_hook(NUMERICAL, "tests.axes.checked")
