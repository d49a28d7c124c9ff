"""Checks the named axes in the signature of every numerical function, at every call in the tests."""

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
]

# As for mypy, a whole number may stand for a float. NumPy's own whole numbers count too.
_WHOLE = int | np.integer
checked = beartype(conf=BeartypeConf(hint_overrides=FrozenDict({int: _WHOLE, float: float | _WHOLE})))


def check_axes_from_now_on():
    install_import_hook(NUMERICAL, "tests.axes.checked")
