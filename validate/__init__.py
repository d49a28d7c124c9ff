"""The time-domain validator of owt-screen. The names in ``__all__`` are the supported interface."""

from screen.fatigue.rainflow import Cycles, rainflow
from validate.studies.comparison import ValidationResult, validate
from validate.studies.replay import ReplayResult, replay_elevation, replay_regular_wave

__all__ = [
    "Cycles",
    "ReplayResult",
    "ValidationResult",
    "rainflow",
    "replay_elevation",
    "replay_regular_wave",
    "validate",
]
