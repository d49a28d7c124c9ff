"""The fast methods by name."""

from screen.errors import InputError, suggest
from screen.fatigue.estimators import ESTIMATORS
from screen.methods.spectral import Spectral
from screen.methods.system import System

METHODS = tuple(ESTIMATORS)


def prepare_method(system: System, name: str) -> Spectral:
    if name not in METHODS:
        raise InputError(f"method: '{name}' is unknown. {suggest(name, METHODS)}")
    return Spectral(system, name)
