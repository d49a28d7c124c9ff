"""Drag and inertia coefficients of a circular member from roughness and KC (DNV-RP-C205, 6.7 and 6.9).

KC is the Keulegan-Carpenter number. Nothing here has a unit. Valid at post-critical Reynolds numbers.
"""

from jaxtyping import Float, Real

from screen.arrays import Array, namespace


def steady_drag(relative_roughness: Float[Array, "*shape"]) -> Float[Array, "*shape"]:
    """The drag coefficient in steady flow, from the roughness height over the diameter, Δ.

    CDS = (29 + 4 log₁₀ Δ)/20, held at 0.65 below Δ = 10⁻⁴ and at 1.05 above 10⁻²
    """
    xp = namespace(relative_roughness)
    roughness = xp.clip(relative_roughness, 1e-4, 1e-2)
    return (29 + 4 * xp.log10(roughness)) / 20


def drag_coefficient(
    steady: Float[Array, "*#shape"] | float,
    keulegan_carpenter: Real[Array, "*#shape"],
) -> Float[Array, "*#shape"]:
    """CD = CDS ψ, with the wake amplification ψ, whose peak is Cπ = 1.5 − 0.024 (12/CDS − 10).

        ψ = Cπ − 1 − 2 (KC − 0.75)     below KC = 0.75
            Cπ − 1                     up to 2
            Cπ + 0.1 (KC − 12)         up to 12
            1 + (Cπ − 1) 12/KC         above

    The last line is an approximation: there the standard gives only a graph that tends to 1.
    """
    xp = namespace(steady, keulegan_carpenter)
    kc = keulegan_carpenter
    peak = 1.5 - 0.024 * (12 / steady - 10)
    from_two = 0.1 * (xp.maximum(kc, 2) - 12)
    near_zero = 2 * xp.maximum(0.75 - kc, 0)
    below_peak = peak + from_two + near_zero
    # The maximum keeps the branch that is not taken finite at KC = 0.
    above_peak = 1 + (peak - 1) * 12 / xp.maximum(kc, 12)
    amplification = xp.where(kc < 12, below_peak, above_peak)
    return steady * amplification


def inertia_coefficient(
    steady: Float[Array, "*#shape"] | float,
    keulegan_carpenter: Real[Array, "*#shape"],
) -> Float[Array, "*#shape"]:
    """CM = 1 + CA, with the added mass coefficient CA, which is 1 below KC = 3.

    CA = max(1 − 0.044 (KC − 3), 0.6 − (CDS − 0.65))
    """
    xp = namespace(steady, keulegan_carpenter)
    beyond_three = xp.maximum(keulegan_carpenter - 3, 0)
    falling = 1 - 0.044 * beyond_three
    least = 1.25 - steady
    return 1 + xp.maximum(falling, least)
