"""Drag and inertia coefficients of a circular member from roughness and KC (DNV-RP-C205, 6.7 and 6.9).

Valid at post-critical Reynolds numbers.
"""

from screen.arrays import Array, namespace


def steady_drag(relative_roughness: Array) -> Array:
    """CDS from the roughness height over the diameter."""
    xp = namespace(relative_roughness)
    return (29 + 4 * xp.log10(xp.clip(relative_roughness, 1e-4, 1e-2))) / 20


def drag_coefficient(steady: Array, keulegan_carpenter: Array) -> Array:
    """CDS times the wake amplification.

    Above KC = 12 the standard gives only a graph that tends to 1, approximated here by 1 + (Cπ − 1) 12/KC.
    """
    xp = namespace(steady, keulegan_carpenter)
    kc = keulegan_carpenter
    peak = 1.5 - 0.024 * (12 / steady - 10)
    low = peak + 0.1 * (xp.maximum(kc, 2) - 12) + 2 * xp.maximum(0.75 - kc, 0)
    return steady * xp.where(kc < 12, low, 1 + (peak - 1) * 12 / xp.maximum(kc, 12))


def inertia_coefficient(steady: Array, keulegan_carpenter: Array) -> Array:
    """CM = 1 + CA."""
    xp = namespace(steady, keulegan_carpenter)
    return 1 + xp.maximum(1 - 0.044 * xp.maximum(keulegan_carpenter - 3, 0), 1.25 - steady)
