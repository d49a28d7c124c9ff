"""Spectral moments, Mₙ = ∫ fⁿ G(f) df.

A spot's stress is Σ cᵢ rᵢ over its detail's readings, so its moments are Σ cᵢ cⱼ Mₙ[rᵢ, rⱼ], with the moments of
the readings' co-spectra. Three readings have six such *pairs*, which is less work than sixteen spots.
Only the pairs that meet at some spot are worked out.
"""

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, namespace, packed, stop_gradient, to_parts
from screen.arrays.derivative_rules import differentiated_as
from screen.arrays.loops import in_blocks
from screen.arrays.precision import coarse
from screen.details.hot_spots import HotSpots, Pairs
from screen.methods.transfer import Transfer

LEAST_DENSITY = 1e-20  # m²/Hz

StressMoments = Float[Array, "moments details spots states"]
"""MPa² Hzⁿ."""
PairMoments = Float[Array, "moments details pairs states"]


def frequency_powers(
    frequency: Float[Array, "frequencies"], orders: tuple[float, ...]
) -> Float[Array, "moments frequencies"]:
    """fⁿ."""
    return namespace(frequency).stack([frequency**order for order in orders])


def stress_moments(spots: HotSpots, pair_moments: PairMoments) -> StressMoments:
    """Σ cᵢ cⱼ Mₙ[rᵢ, rⱼ], in which a pair of two different readings counts twice."""
    first, second = np.transpose(spots.pairs)
    count = np.where(first == second, 1.0, 2.0)[None, None]
    products = count * spots.factors[:, :, first] * spots.factors[:, :, second]
    return products[None] @ packed(pair_moments.astype(float))


def wave_pair_moments(
    transfer: Transfer,
    spectra: Float[Array, "states frequencies"],
    rule: Float[Array, "moments frequencies"],
    pairs: Pairs,
) -> PairMoments:
    """Σ fⁿ Δf S Re(Hᵢ Hⱼ*), for wave `spectra` S (m²/Hz) and a `rule` that holds fⁿ Δf.

    Re(Hᵢ Hⱼ*) is the product of the real parts plus that of the imaginary ones: a sum along the axis of parts.
    """
    xp = namespace(transfer.static_readings, transfer.dynamic_terms)
    parts = transfer.static_readings.shape[2]
    # The floor keeps single precision clear of numbers too small for it, which are slow.
    amplitude = xp.tile(xp.sqrt(spectra.T + LEAST_DENSITY), (2, 1))
    amplitude, rule, blend, terms = coarse(amplitude, xp.tile(rule, (1, 2)), transfer.blend, transfer.dynamic_terms)

    def moments(static: Array, dynamic: Array) -> Float[Array, "some pairs moments states"]:
        readings = Transfer(static, blend, dynamic, terms).in_parts() * amplitude[None, None]
        # With one rule for all details, XLA would transpose each product.
        rules = xp.broadcast_to(rule, (len(static), *rule.shape))
        return xp.stack([rules @ (readings[:, i] * readings[:, j]) for i, j in pairs], axis=1)

    by_detail = coarse(transfer.static_readings, transfer.term_readings)
    found = in_blocks(moments, *by_detail, row_size=parts * len(spectra))
    return xp.moveaxis(found, 2, 0)


def term_moments(
    amplitude: Complex[Array, "states frequencies terms inputs"], rule: Float[Array, "moments frequencies"]
) -> Float[Array, "moments states terms terms"]:
    """Σ rule × Re(x xᴴ) over frequencies and independent inputs: the moments of the co-spectra of some terms x."""
    states, frequencies, terms, _ = amplitude.shape
    parts = to_parts(amplitude)
    co_spectra = parts @ packed(parts.swapaxes(2, 3))
    moments = rule[None] @ co_spectra.reshape(states, frequencies, terms * terms)
    return moments.swapaxes(0, 1).reshape(len(rule), states, terms, terms)


def _twice_one_side(
    amplitude: Complex[Array, "states frequencies terms inputs"], rule: Float[Array, "moments frequencies"]
) -> Float[Array, "moments states terms terms"]:
    """`term_moments` again. They are symmetric, so the derivative of one factor gives that of the other."""
    xp, parts = namespace(amplitude), to_parts(amplitude)
    weighted = stop_gradient(rule[:, None, :, None, None] * parts[None])
    one_side = xp.einsum("nsfai,sfbi->nsab", weighted, parts)
    return one_side + one_side.swapaxes(2, 3) - stop_gradient(one_side)


def term_moments_in_fixed_cells(
    amplitude: Complex[Array, "states frequencies terms inputs"], rule: Float[Array, "moments frequencies"]
) -> Float[Array, "moments states terms terms"]:
    """`term_moments` for a `rule` that no design value moves, which are cheaper to differentiate."""
    return differentiated_as(term_moments, _twice_one_side, amplitude, rule)


def stress_moments_of_terms(
    stress: Float[Array, "details spots terms"], moments: Float[Array, "moments terms terms states"]
) -> StressMoments:
    """aᵀ Mₙ a, where the stress is a fixed blend a of some terms whose `moments` are Mₙ."""
    xp = namespace(stress, moments)
    orders, terms, _, states = moments.shape
    if states < terms // 2:
        half_done = xp.tensordot(moments, stress, (1, 2))
        by_state = (half_done * xp.moveaxis(stress, 2, 0)[None, :, None]).sum(axis=1)
        return xp.moveaxis(by_state, 1, -1)
    # With many sea states it pays to multiply out the pairs of terms first. Two different ones count twice.
    first, second = np.triu_indices(terms)
    by_spot = stress.reshape(-1, terms)
    products = by_spot[:, first] * by_spot[:, second] * np.where(first == second, 1.0, 2.0)[None]
    found = products[None] @ moments[:, first, second]
    return found.reshape(orders, *stress.shape[:2], states)
