"""Fatigue screening of offshore wind support structures.

The names in ``__all__`` are the supported interface; every module below is internal.
They load on first use, so that the command line starts without NumPy or JAX.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from screen.case.joint_file.opening import load_joint
    from screen.case.joint_file.schema import Joint
    from screen.case.schema.case import Case
    from screen.errors import InputError
    from screen.studies.farm import FarmResult, farm
    from screen.studies.gradient import GradientResult, gradient
    from screen.studies.growth.results import GrowthResult
    from screen.studies.growth.study import growth
    from screen.studies.importing.study import ImportResult, import_case
    from screen.studies.joint.results import JointResult
    from screen.studies.joint.study import joint
    from screen.studies.load_case import load_case
    from screen.studies.model import Evaluation, Model, build_model
    from screen.studies.modes import ModesResult, modes
    from screen.studies.run import RunResult, run
    from screen.studies.scatter import ScatterResult, scatter
    from screen.studies.scf.results import ScfResult
    from screen.studies.scf.study import scf
    from screen.studies.sizing.study import SizingResult, size
    from screen.studies.strength import StrengthResult, strength

_HOMES = {
    "screen.case.joint_file.schema": ["Joint"],
    "screen.case.joint_file.opening": ["load_joint"],
    "screen.case.schema.case": ["Case"],
    "screen.errors": ["InputError"],
    "screen.studies.farm": ["FarmResult", "farm"],
    "screen.studies.gradient": ["GradientResult", "gradient"],
    "screen.studies.growth.results": ["GrowthResult"],
    "screen.studies.growth.study": ["growth"],
    "screen.studies.importing.study": ["ImportResult", "import_case"],
    "screen.studies.joint.results": ["JointResult"],
    "screen.studies.joint.study": ["joint"],
    "screen.studies.sizing.study": ["SizingResult", "size"],
    "screen.studies.load_case": ["load_case"],
    "screen.studies.scatter": ["ScatterResult", "scatter"],
    "screen.studies.scf.results": ["ScfResult"],
    "screen.studies.scf.study": ["scf"],
    "screen.studies.model": ["Evaluation", "Model", "build_model"],
    "screen.studies.modes": ["ModesResult", "modes"],
    "screen.studies.run": ["RunResult", "run"],
    "screen.studies.strength": ["StrengthResult", "strength"],
}

__all__ = [
    "Case",
    "Evaluation",
    "FarmResult",
    "GradientResult",
    "GrowthResult",
    "ImportResult",
    "InputError",
    "Joint",
    "JointResult",
    "Model",
    "ModesResult",
    "RunResult",
    "ScatterResult",
    "ScfResult",
    "SizingResult",
    "StrengthResult",
    "build_model",
    "farm",
    "gradient",
    "growth",
    "import_case",
    "joint",
    "load_case",
    "load_joint",
    "modes",
    "run",
    "scatter",
    "scf",
    "size",
    "strength",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'screen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
