"""The harmonics of the wave load, which drive the modes as Gaussian inputs of their own.

Harmonic n is one wave's load times the elevations of n − 1 others, at the sum of their frequencies. So its
variance is spread over the n-fold convolution of the wave spectrum.
"""

from math import ceil, log2

import numpy as np
from jaxtyping import Complex, Float

from screen.arrays import Array, Scalar, namespace, stop_gradient, take
from screen.arrays.loops import in_blocks
from screen.environment.waves import depth_decay, wave_number
from screen.loads.morison.regular_waves import PHASE_ANGLES, PHASES

HARMONICS = np.array([2, 3, 4, 5])
SPECTRUM_STEP = 0.002  # Hz
WRAPPED_SHARE = 1e-8


def first_mode_load(frequency: Float[np.ndarray, "frequencies"], depth: Scalar) -> Float[np.ndarray, "frequencies"]:
    """ℓ(f) = ω² ∫ (1 + z/d)² cosh k(z+d)/sinh kd dz/d, but for a constant factor.

    That is how the inertia load on a cantilever's first mode, (1 + z/d)², grows with the frequency of the wave.
    """
    nodes, weights = np.polynomial.legendre.leggauss(24)
    height = (nodes + 1) / 2  # above the seabed, over the depth
    omega = 2 * np.pi * frequency
    number = wave_number(omega, depth)
    decay, _ = depth_decay(number[:, None], depth * (height - 1)[None, :], depth)
    return omega**2 * (decay @ (weights * height**2))


def harmonic_density(
    frequency: Float[np.ndarray, "frequencies"],
    share: Float[np.ndarray, "seas frequencies"],
    period: Float[np.ndarray, "seas"],
    depth: Scalar,
) -> Float[np.ndarray, "harmonics seas steps"]:
    """Dₙ in 1/Hz, in steps of `SPECTRUM_STEP` from zero: how the variance of harmonic n is spread.

    `share` is the part s of each sea's variance at each `frequency`, from one step up. A harmonic's strength is the
    mean of its n waves' loads ℓ, over that of the wave of the mean period. That is far from 1 where a long swell
    lifts a short wave into resonance. So the convolution (∗) is weighted by that mean, squared, which gives

        Dₙ = [(sℓ²) ∗ s^∗(n−1) + (n − 1) (sℓ) ∗ (sℓ) ∗ s^∗(n−2)] / n
    """
    load, mean_load = first_mode_load(frequency, depth), first_mode_load(1 / period, depth)
    steps = len(frequency) + 2
    # A power of two makes the transform quick. Sums of frequencies beyond its length wrap around, but every
    # sequence is made to fade so that they arrive too weak to matter.
    padded_length = 2 ** ceil(log2(2 * steps))
    fading = WRAPPED_SHARE ** (np.arange(steps) / padded_length)

    def transform(values: np.ndarray) -> np.ndarray:
        """Under which a convolution is a product."""
        from_zero = np.pad(values, [(0, 0), (1, 1)])
        return np.fft.rfft(from_zero * fading, padded_length)

    def of_some(share: np.ndarray, mean_load: np.ndarray) -> np.ndarray:
        relative_load = load[None, :] / mean_load[:, None]
        plain = transform(share)
        same_wave = transform(share * relative_load**2) * plain
        two_waves = transform(share * relative_load) ** 2
        folded = []
        for n in HARMONICS:
            folded.append((same_wave + (n - 1) * two_waves) / n)
            same_wave, two_waves = same_wave * plain, two_waves * plain
        per_step = np.fft.irfft(np.stack(folded, axis=1))[:, :, :steps] / fading
        return np.maximum(per_step, 0) / SPECTRUM_STEP

    return in_blocks(of_some, share, mean_load, row_size=len(HARMONICS) * padded_length).swapaxes(0, 1)


def harmonic_spectra(
    density: Float[Array, "harmonics states steps"], frequency: Float[Array, "frequencies"]
) -> Float[Array, "harmonics states frequencies"]:
    """Dₙ/2 at these frequencies, 1/Hz: the spectrum of a harmonic of unit amplitude, whose variance is 1/2."""
    place = frequency / SPECTRUM_STEP
    step = stop_gradient(place).astype(int)
    past_step = (place - step)[None, None, :]
    below = take(density, step, axis=2)
    above = take(density, step + 1, axis=2)
    return ((1 - past_step) * below + past_step * above) / 2


def harmonic_amplitudes(forces: Float[Array, "modes phases states"]) -> Complex[Array, "harmonics states modes"]:
    """Fₙ: the Fourier coefficients of a periodic force, which is Re Σ Fₙ exp(inθ)."""
    fourier = 2 / PHASES * np.exp(-1j * np.outer(HARMONICS, PHASE_ANGLES))
    xp = namespace(forces)
    return xp.einsum("hp,mps->hsm", fourier.real, forces) + 1j * xp.einsum("hp,mps->hsm", fourier.imag, forces)
