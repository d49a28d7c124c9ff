"""Influence factors: the signed hot-spot stress, in Pa, for 1 N or 1 N·m on a member (Fredheim 2012, 6.1).

A member's x axis points away from the joint, and its forces are those that it applies to the joint.
"""

import re
from collections.abc import Mapping
from math import copysign, hypot, isfinite

from screen.arrays import Scalar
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
_SHEARS = ("Fy", "Fz")
_PA_PER_MPA = 1e6
_AMOUNT = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)")


def quantity_of(component: str) -> Quantity:
    """Fx, Fy and Fz are forces; Mx, My and Mz are moments."""
    return "force" if component.startswith("F") else "moment"


def nominal_factor(component: str, size: Size) -> float:
    """Pa of nominal stress for a unit load: 1/A for Fx, and otherwise 1/W, which for shear awaits its lever arm.

    A is the tube's area, and W = I/(D/2) its section modulus in bending.
    """
    diameter, wall = size
    if component == "Fx":
        return float(1 / tube_area(diameter, wall))
    return float(diameter / 2 / tube_second_moment(diameter, wall))


def scfs_with_arms(scfs: Scfs) -> dict[str, float]:
    """What multiplies each `nominal_factor` (Fredheim 2012, equations 5.1 to 5.3).

    That is the SCF, and for a shear force the SCF times the lever arm (m) that makes it a moment.
    """
    lever_arm = scfs.lever_arm or 0.0
    multipliers = {}
    for component, scf in scfs.given().items():
        multipliers[component] = scf * lever_arm if component in _SHEARS else scf
    return multipliers


def effective_stress(across: Scalar, along: Scalar, shear: Scalar, alpha: Scalar) -> float:
    """DNV-RP-C203's effective hot-spot stress (Fredheim 2012, equation 6.2), with the sign of its governing term.

        max(√(σ⊥² + 0.81 τ²), α |σ1|, α |σ2|)

    σ⊥ is the stress `across` the weld, τ the `shear`, and σ1 and σ2 are the principal stresses, all in one unit.
    """
    centre = (across + along) / 2  # of Mohr's circle
    radius = hypot((across - along) / 2, shear)
    first_principal = centre + radius
    second_principal = centre - radius
    sign = across or shear
    at_toe = copysign(hypot(across, 0.9 * shear), sign)
    return max(at_toe, alpha * first_principal, alpha * second_principal, key=abs)


def _at_toe(near: Scalar, far: Scalar) -> float:
    """A stress extrapolated to the weld's toe, along the line through those at 0.5 t (`near`) and 1.5 t (`far`)."""
    return 1.5 * near - 0.5 * far


def _in_si(text: str, component: str, document: Document, path: str, *, per_load: bool) -> float:
    """A load such as '1 kNm' in N or N·m; or, if `per_load`, a stress over such a load in Pa/N or Pa/(N·m)."""
    quantity = quantity_of(component)
    amount = _AMOUNT.fullmatch(text)
    number, unit = amount.groups() if amount else ("", "")
    if per_load:
        conversion = ratio_factor(unit, "stress", quantity)
        usual_units = f"{USUAL['stress']} over {USUAL[quantity]}"
    else:
        conversion = si_factor(unit, quantity)
        usual_units = USUAL[quantity]
    if amount is None or conversion is None:
        raise document.error(path, f"'{text}' is no number with a unit that fits. Give {usual_units}.")

    value = float(number) * conversion
    too_large = not isfinite(value) or abs(value) > 1e15
    too_small = not per_load and abs(value) < 1e-6  # a load is divided by
    if too_large or too_small:
        raise document.error(path, f"'{text}' cannot be right. Check its size.")
    return value


def fixed_factors(point: ReadOutPoint, document: Document, path: str) -> dict[Load, float]:
    """The factors that need no section: those given directly, and those from shell stresses (MPa) over their load."""
    factors: dict[Load, float] = {}
    for member, given in point.factors.items():
        for component, text in given.items():
            place = f"{path}.factors.{member}.{component}"
            factors[member, component] = _in_si(text, component, document, place, per_load=True)
    for member, states in point.shell.items():
        for component, state in states.items():
            place = f"{path}.shell.{member}.{component}.load"
            load = _in_si(state.load, component, document, place, per_load=False)
            across, along, shear = map(_at_toe, state.near, state.far)
            stress = _PA_PER_MPA * effective_stress(across, along, shear, point.alpha)
            factors[member, component] = stress / load
    return factors


def implied_scfs(factors: Mapping[Load, float], sizes: Mapping[str, Size]) -> dict[Load, float]:
    """|factor| over `nominal_factor`, for the members of known size. Shear implies none, for want of a lever arm."""
    scfs = {}
    for (member, component), factor in factors.items():
        if factor and member in sizes and component not in _SHEARS:
            nominal = nominal_factor(component, sizes[member])
            scfs[member, component] = abs(factor) / nominal
    return scfs


def _largest_scfs(scfs: Mapping[str, Mapping[Load, float]]) -> dict[str, float]:
    """The largest SCF of each load over the points, and of each point over its moments, by their names in a warning.

    A single small factor may lie on a neutral axis; all of a load's, or all of a point's moments, cannot.
    """
    by_load: dict[str, list[float]] = {}
    by_point: dict[str, list[float]] = {}
    for point, implied in scfs.items():
        for (member, component), scf in implied.items():
            by_load.setdefault(f"{member} {component}", []).append(scf)
            if quantity_of(component) == "moment":
                by_point.setdefault(f"the moments at {point}", []).append(scf)
    groups = by_load | by_point
    return {name: max(group) for name, group in groups.items()}


def _unit_warnings(scfs: Mapping[str, Mapping[Load, float]]) -> list[str]:
    """Of factors that imply SCFs outside `PLAUSIBLE_SCF`."""
    low, high = PLAUSIBLE_SCF
    largest = _largest_scfs(scfs)
    suspects = {
        "small": [name for name in largest if largest[name] < low],
        "large": [name for name in largest if largest[name] > high],
    }
    warnings = []
    for fault, names in suspects.items():
        if names:
            scf = max(largest[name] for name in names)
            warnings.append(
                f"The influence factors of {abridge(names, 3)} imply SCFs of up to {scf:.2g} on the section, "
                f"so they may be 1000 times too {fault}. Check their units, such as Pa/Nm against Pa/Nmm."
            )
    return warnings


def _sign_warnings(factors: Mapping[str, Mapping[Load, float]]) -> list[str]:
    """Of loads that bend the tube, and yet have factors of one sign at all of several points."""
    is_positive: dict[str, list[bool]] = {}
    for given in factors.values():
        for (member, component), factor in given.items():
            if factor and component not in ("Fx", "Mx"):
                is_positive.setdefault(f"{member} {component}", []).append(factor > 0)
    unsigned = []
    for load, signs in is_positive.items():
        if len(signs) > 1 and len(set(signs)) == 1:
            unsigned.append(load)
    if not unsigned:
        return []
    return [
        f"The bending factors of {abridge(unsigned)} have one sign at every point, so they look unsigned. Opposite "
        "sides of a tube see opposite stress, and the components add wrongly without their signs."
    ]


def factor_warnings(
    factors: Mapping[str, Mapping[Load, float]],
    scfs: Mapping[str, Mapping[Load, float]],
) -> list[str]:
    """Of slips of unit and of sign. Both arguments go by point; `scfs` holds the `implied_scfs` to be checked."""
    return _unit_warnings(scfs) + _sign_warnings(factors)
