"""Influence factors: the signed hot-spot stress, in Pa, for 1 N or 1 N·m on a member (Fredheim 2012, 6.1).

A member's x axis points away from the joint, and its forces are those that it applies to the joint.
"""

import re
from collections.abc import Iterator, Mapping
from math import copysign, hypot, isfinite

from screen.case.schema.read_out_points import ReadOutPoint, Scfs
from screen.case.text.document import Document
from screen.errors import abridge
from screen.readers.units import USUAL, Quantity, ratio_factor, si_factor
from screen.structure.sizes import tube_area, tube_second_moment

Load = tuple[str, str]
"""A member and a component."""
Size = tuple[float, float]
"""Outer diameter and wall, m."""

# Fredheim's largest SCF is 31, so a thousandth of any real one lies below the first.
PLAUSIBLE_SCF = (0.05, 200.0)
_AMOUNT = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)")


def quantity_of(component: str) -> Quantity:
    return "force" if component[0] == "F" else "moment"


def nominal_factor(component: str, size: Size) -> float:
    """Pa of nominal stress for a unit load: 1/A for Fx, and otherwise 1/W, which for shear awaits its lever arm."""
    return float(1 / tube_area(*size) if component == "Fx" else size[0] / 2 / tube_second_moment(*size))


def scfs_with_arms(scfs: Scfs) -> dict[str, float]:
    """What multiplies each `nominal_factor` (Fredheim 2012, equations 5.1 to 5.3)."""
    return {name: scf * ((scfs.lever_arm or 0) if name in ("Fy", "Fz") else 1) for name, scf in scfs.given().items()}


def effective_stress(across: float, along: float, shear: float, alpha: float) -> float:
    """DNV-RP-C203's effective hot-spot stress (Fredheim 2012, equation 6.2), with the sign of its governing term."""
    mean, radius = (across + along) / 2, hypot((across - along) / 2, shear)
    at_toe = copysign(hypot(across, 0.9 * shear), across or shear)
    return max(at_toe, alpha * (mean + radius), alpha * (mean - radius), key=abs)


def fixed_factors(point: ReadOutPoint, document: Document, path: str) -> dict[Load, float]:
    """The factors that need no section: those given directly, and those from shell stresses."""

    def in_si(text: str, component: str, key: str, *, per_load: bool) -> float:
        quantity, found = quantity_of(component), _AMOUNT.fullmatch(text)
        unit = found[2] if found else ""
        factor = ratio_factor(unit, "stress", quantity) if per_load else si_factor(unit, quantity)
        if not found or factor is None:
            units = f"{USUAL['stress']} over " * per_load + USUAL[quantity]
            raise document.error(f"{path}.{key}", f"'{text}' is no number with a unit that fits. Give {units}.")
        value = float(found[1]) * factor
        if not isfinite(value) or abs(value) > 1e15 or (not per_load and abs(value) < 1e-6):
            raise document.error(f"{path}.{key}", f"'{text}' cannot be right. Check its size.")
        return value

    factors: dict[Load, float] = {}
    for member, given in point.factors.items():
        for component, text in given.items():
            factors[member, component] = in_si(text, component, f"factors.{member}.{component}", per_load=True)
    for member, states in point.shell.items():
        for component, state in states.items():
            load = in_si(state.load, component, f"shell.{member}.{component}.load", per_load=False)
            across, along, shear = (1.5 * near - 0.5 * far for near, far in zip(state.near, state.far, strict=True))
            factors[member, component] = 1e6 * effective_stress(across, along, shear, point.alpha) / load
    return factors


def implied_scfs(factors: Mapping[Load, float], sizes: Mapping[str, Size]) -> dict[Load, float]:
    """Magnitudes, for the members of known size. Shear implies none, for want of a lever arm."""
    return {
        (member, component): abs(factor) / nominal_factor(component, sizes[member])
        for (member, component), factor in factors.items()
        if factor and member in sizes and component not in ("Fy", "Fz")
    }


def _implausible(scfs: Mapping[str, Mapping[Load, float]]) -> Iterator[str]:
    """A single small factor may lie on a neutral axis; all of a load's, or all of a point's moments, cannot."""
    groups: dict[str, list[float]] = {}
    for implied in scfs.values():
        for (member, component), scf in implied.items():
            groups.setdefault(f"{member} {component}", []).append(scf)
    for point, implied in scfs.items():
        if moments := [scf for (_, component), scf in implied.items() if component[0] == "M"]:
            groups[f"the moments at {point}"] = moments
    low, high = PLAUSIBLE_SCF
    for words, wrong in (("small", lambda scf: scf < low), ("large", lambda scf: scf > high)):
        if found := {name: max(values) for name, values in groups.items() if wrong(max(values))}:
            yield (
                f"The influence factors of {abridge(found, 3)} imply SCFs of up to {max(found.values()):.2g} on the "
                f"section, so they may be 1000 times too {words}. Check their units, such as Pa/Nm against Pa/Nmm."
            )


def factor_warnings(factors: Mapping[str, Mapping[Load, float]], scfs: Mapping[str, Mapping[Load, float]]) -> list[str]:
    """Of slips of unit and of sign. Both arguments go by point; `scfs` holds the `implied_scfs` to be checked."""
    signs: dict[str, list[bool]] = {}
    for given in factors.values():
        for (member, component), factor in given.items():
            if factor and component not in ("Fx", "Mx"):
                signs.setdefault(f"{member} {component}", []).append(factor > 0)
    unsigned = [load for load, found in signs.items() if len(found) > 1 and len(set(found)) == 1]
    warning = (
        f"The bending factors of {abridge(unsigned)} have one sign at every point, so they look unsigned. Opposite "
        "sides of a tube see opposite stress, and the components add wrongly without their signs."
    )
    return [*_implausible(scfs), *[warning] * bool(unsigned)]
