"""The heavier tails of the stress ranges, as a factor κ on each hot spot's spectrum.

The stress in a wave of energy e is taken as a sine, which the regular wave gives, in Gaussian noise, which is the
rest of the spectrum: short waves and resonance.
"""

from jaxtyping import Float

from screen.arrays import Array, namespace, pytree
from screen.arrays.loops import in_blocks
from screen.details.hot_spots import HotSpots
from screen.fatigue.curves import SnCurve
from screen.methods.correction.regular_response import RegularResponse
from screen.methods.correction.sea_waves import ENERGIES, ENERGY_WEIGHTS, OwnWaves

NO_STRESS = 1e-24  # MPa²

BySpot = Float[Array, "details spots states"]


@pytree
class Shares:
    """Squared stress ranges, over those that a linear stress of the hot spot's variance σ² would have."""

    regular: tuple[BySpot, ...]  # rⱼ, one for each height
    rest: BySpot  # r₀, the same at every height


def range_shares(waves: OwnWaves, response: RegularResponse, variance: BySpot) -> Shares:
    """rⱼ = (ΔSⱼ/aⱼ)² a²/(8σ²) and r₀ = ρ (1 − σᵣ²/σ²). Under a linear load they sum to 1.

    The regular waves stand for as much of the variance as they show, σᵣ², and at most for all of it.
    """
    xp = namespace(variance)
    shown = xp.maximum(response.linear_variance, 0.0)
    per_variance = 1 / xp.maximum(shown, variance)
    scale = per_variance * (waves.amplitude**2 / 8)[None, None, :]

    regular = []
    for height in range(len(ENERGIES)):
        # Interpolation may overshoot below zero where a member is barely wet.
        squared_range = xp.maximum(xp.tensordot(response.squared_ranges, waves.full_blend[:, height], 1), 0.0)
        regular.append(scale * squared_range)
    riding = waves.riding[None, None, :]
    return Shares(tuple(regular), riding * (1 - per_variance * shown))


def envelope_moments(shares: Shares) -> tuple[BySpot, BySpot, BySpot]:
    """E₁, E₂ and E₃: the means of the range to the powers 2, 4 and 6, over those of Rayleigh's ranges.

    With μₙ = Σ wⱼ (eⱼ rⱼ)ⁿ for the sine, the envelope of a sine in Gaussian noise has (Rice 1945)

        E₁ = μ₁ + r₀        E₂ = μ₂/2 + 2 μ₁ r₀ + r₀²        E₃ = μ₃/6 + 3 μ₂ r₀/2 + 3 μ₁ r₀² + r₀³
    """
    first = second = third = 0.0
    for share, energy, weight in zip(shares.regular, ENERGIES, ENERGY_WEIGHTS, strict=True):
        squared_range = energy * share
        term = weight * squared_range
        first += term
        term = term * squared_range
        second += term
        third += term * squared_range
    rest = shares.rest
    mean_square = first + rest
    mean_fourth = second / 2 + rest * (2 * first + rest)
    mean_sixth = third / 6 + rest * (1.5 * second + rest * (3 * first + rest))
    return mean_square, mean_fourth, mean_sixth


def _log_factor(slope: float, at_two: Array, at_four: Array, at_six: Array) -> Array:
    """ln κ for any S-N slope: the parabola through its values at the slopes 2, 4 and 6."""
    if slope > 6:  # the logarithm bends downwards, so a straight line is on the safe side
        return at_six + (slope - 6) / 2 * (at_six - at_four)
    place = (slope - 4) / 2
    rise = (at_six - at_two) / 2
    bend = (at_six - 2 * at_four + at_two) / 2
    return at_four + place * rise + place**2 * bend


def _factor_on_curve(values: Float[Array, "4 *spots"], curve: SnCurve) -> Float[Array, "*spots"]:
    """κ, with the two slopes blended by their shares of the damage. `values` is σ², then ln κ at 2, 4 and 6."""
    xp = namespace(values)
    variance, *logarithms = values
    below_knee = _log_factor(curve.m2, *logarithms)
    if curve.m1 == curve.m2:
        return xp.exp(below_knee)
    above_knee = _log_factor(curve.m1, *logarithms)
    share_above = curve.share_above_knee(variance * xp.exp(below_knee))
    return xp.exp(below_knee + share_above * (above_knee - below_knee))


def variance_factor(waves: OwnWaves, response: RegularResponse, variance: BySpot, spots: HotSpots) -> BySpot:
    """κ, which gives Rayleigh ranges the damage of the true ones. At the S-N slope 2n it is the n-th root of Eₙ."""
    xp = namespace(variance)

    def with_logarithms(variance: BySpot, linear_variance: BySpot, squared_ranges: Array) -> Array:
        variance = xp.maximum(variance, NO_STRESS)
        moments = envelope_moments(range_shares(waves, RegularResponse(linear_variance, squared_ranges), variance))
        logarithms = [xp.log(moment + 1e-60) / order for order, moment in enumerate(moments, start=1)]
        return xp.stack([variance, *logarithms], axis=1)

    by_detail = variance, response.linear_variance, response.squared_ranges
    values = in_blocks(with_logarithms, *by_detail, row_size=5 * variance.size // len(variance))
    return spots.on_curves(_factor_on_curve, values.swapaxes(0, 1), axis=1)
