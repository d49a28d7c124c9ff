"""The options of a simulation, their defaults and their limits."""

from collections.abc import Iterable, Sequence
from math import ceil

from screen.errors import InputError, suggest
from screen.pipeline.prepare import Prepared
from screen.structure.modes import Modes, natural_frequencies
from validate.simulation.wind.field import fastest_gust

DURATION = 3600.0  # s; docs/theory/validation.md has the study behind this and the time step
LONGEST_DURATION = 360_000.0  # s


def require_choice(option: str, value: str, choices: Iterable[str]) -> None:
    if value not in choices:
        raise InputError(f"{option}: '{value}' is unknown. {suggest(value, choices)}")


def require_within(option: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low <= value <= high:
        raise InputError(
            f"{option}: {value:g} cannot be used. Give a value from {low:g} to {high:g} {unit}".rstrip() + "."
        )


def checked_time_step(prepared: Prepared, modes: Modes, asked: float | None) -> tuple[float, list[str]]:
    """The step (s) and any warning of it.

    By default the first elastic mode gets 30 steps a cycle, the shortest wave 12, and the fastest gust 14.
    """
    highest = prepared.case.analysis.frequency_range[1]
    first = min(natural_frequencies(modes)[modes.moored], highest)
    rotor = fastest_gust(prepared.turbine) if prepared.turbine else 0.0
    default = 1 / ceil(max(30 * first, 12.5 * highest, 14.5 * rotor) - 1e-9)
    if asked is None:
        return default, []
    require_within("time step", asked, 0.002, 0.4 / max(highest, rotor), "s")
    coarse = f"A time step of {asked:g} s misses peaks, which lowers the damage. The default is {default:.3g} s."
    return asked, [coarse] * (asked > 2 * default)


def named_details(prepared: Prepared, names: Sequence[str]) -> list[int]:
    known = prepared.catalogue.numbers
    for name in names:
        require_choice("detail", name, known)
    return [known[name] for name in dict.fromkeys(names)]


def foundation_details(prepared: Prepared) -> list[int]:
    return list(range(len(prepared.catalogue.details), len(prepared.catalogue.laws.curves)))
