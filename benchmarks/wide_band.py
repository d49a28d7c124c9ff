"""Fits the wide-band correction of Dirlik's estimator, and tries it on spectra that the fit has not seen.

Usage: python benchmarks/wide_band.py [--write]. With --write it replaces data/wide_band.csv. About a minute.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.fft import irfft

import validate
from screen.fatigue.curves import SnCurve
from screen.fatigue.estimators import MOMENT_ORDERS, damage_rate
from screen.fatigue.wide_band import SLOPES, SLOW_ORDER, monomials

SAMPLES, STEP = 2**19, 0.04
FREQUENCY = np.arange(1, int(3 * SAMPLES * STEP)) / (SAMPLES * STEP)
POWERS = FREQUENCY[None] ** np.array([*MOMENT_ORDERS, SLOW_ORDER])[:, None]


def random_spectrum(random):
    """Slow turbulence, and one to four peaks for waves, resonances and rotor bands; of unit variance."""

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high)))

    slow = (1 + FREQUENCY / between(0.002, 0.03)) ** -random.uniform(1.6, 2.4) * (FREQUENCY > 1 / 600)
    parts = [(slow / (1 + (FREQUENCY / between(0.02, 1)) ** 2), between(0.02, 20))]
    for peak in range(random.integers(1, 5)):
        ratio, width = FREQUENCY / between(0.07, 2.2), between(0.01, 0.35)
        resonance = ratio**2 / (((1 - ratio**2) ** 2 + (2 * width * ratio) ** 2) * (1 + ratio**4))
        shape = resonance if random.random() < 0.5 else np.exp(-0.5 * (np.log(ratio) / width) ** 2)
        parts.append((shape, between(0.003, 1) if peak else between(0.1, 3)))
    total = sum(shape / shape.sum() * variance for shape, variance in parts)
    return total / total.sum()


def simulate(seed, count):
    """The moments of `count` spectra, and their rainflow damage rates at each slope."""
    random, moments, damage = np.random.default_rng(seed), [], []
    for _ in range(count):
        variance = random_spectrum(random)
        lines = np.sqrt(variance / 2) * np.exp(2j * np.pi * random.random(len(variance)))
        cycles = validate.rainflow(irfft(np.r_[0, lines], SAMPLES, norm="forward"))
        moments.append(POWERS @ variance)
        damage.append([cycles.counts @ cycles.ranges**slope / (SAMPLES * STEP) for slope in SLOPES])
    return np.array(moments).T, np.array(damage)


def estimate(moments, method="dirlik"):
    return np.stack([damage_rate(moments, SnCurve(slope, 1, slope, 1), method) for slope in SLOPES], axis=1)


if __name__ == "__main__":
    if "--write" in sys.argv:
        moments, damage = simulate(0, 2500)
        terms = np.stack(monomials(moments), axis=1)
        misfit = np.log(damage / estimate(moments[:4]))
        coefficients = np.linalg.solve(terms.T @ terms + 1e-5 * np.eye(terms.shape[1]), terms.T @ misfit)
        header = "Coefficients of screen/fatigue/wide_band.py for slopes 3 and 5, written by benchmarks/wide_band.py."
        np.savetxt(Path(__file__).parents[1] / "data" / "wide_band.csv", coefficients, "%.6f", ",", header=header)
    moments, damage = simulate(1, 500)
    print("| Estimator | Slope 3: 95 % of spectra | Slope 5: 95 % of spectra | Slope 5: all |")
    estimates = {name: estimate(moments[:4], name) for name in ("narrow-band", "tovo-benasciutti", "dirlik")}
    for name, found in (estimates | {"dirlik, corrected": estimate(moments)}).items():
        spans = [*np.percentile(found / damage, [2.5, 97.5], axis=0).T, np.percentile((found / damage)[:, 1], [0, 100])]
        print(f"| {name} |", " | ".join(f"{low:.2f} to {high:.2f}" for low, high in spans), "|")
