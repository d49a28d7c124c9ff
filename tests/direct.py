"""Waves on an upright pile, by brute force and with none of the program's code, and the case that matches them."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from tests.helpers import GRAVITY, MODULUS, SEAWATER, column, data_of, tube

DEPTH, HEAD = 15.0, 15.0
LENGTH = DEPTH + HEAD
DIAMETER, WALL = 1.5, 0.05
HS, TP = 6.0, 10.0
BAND = (0.03, 0.8)
MPA_PER_MOMENT = 1e-6 * DIAMETER / 2 / tube(DIAMETER, WALL)[1]
PHASE = np.linspace(0, 2 * np.pi, 240, endpoint=False)

# Too stiff to vibrate. Its weld at the foot is the first detail, and that weld's first spot faces the waves.
STIFF_PILE = data_of(
    column(-DEPTH, HEAD, DIAMETER, WALL),
    {
        "structure.material.youngs_modulus": 1e16,
        "site": {"water_depth": DEPTH, "sea_states": [{"hs": HS, "tp": TP, "gamma": 1, "probability": 1}]},
        "fatigue.curves.quartic": {"m1": 4, "log_a1": 15},
        "fatigue.welds.foot": {"member": "column", "node": "foot", "curve": "quartic", "scf": 1},
        "analysis.frequency_range": list(BAND),
    },
)

# Changes that leave the pile one mode in each plane: a mass on a weightless spring, with no drag and no added mass.
NATURAL_FREQUENCY, DAMPING_RATIO = 0.3, 0.02
_TIP_STIFFNESS = 3 * MODULUS * tube(DIAMETER, WALL)[1] / LENGTH**3
OSCILLATOR = {
    "structure.material": {"youngs_modulus": MODULUS, "density": 100},
    "structure.masses.head": {"mass": _TIP_STIFFNESS / (2 * np.pi * NATURAL_FREQUENCY) ** 2},
    "structure.damping_ratio": DAMPING_RATIO,
    "hydrodynamics": {"drag": 0, "inertia": 1},
}


def lever(height):
    """The moment at the foot for a unit force at this height above it."""
    return height


def oscillator_lever(height):
    """The same for the force on the mass that moves it as far: by reciprocity, a cantilever's deflected shape."""
    return LENGTH * height**2 * (3 * LENGTH - height) / (2 * LENGTH**3)


def oscillator_excess(frequency):
    """The oscillator's complex response over its static one, less one."""
    ratio = frequency / NATURAL_FREQUENCY
    return 1 / (1 - ratio**2 + 2j * DAMPING_RATIO * ratio) - 1


@cache
def number_of(frequency, depth=DEPTH):
    """The wave number, 1/m."""
    return brentq(lambda number: GRAVITY * number * np.tanh(number * depth) - (2 * np.pi * frequency) ** 2, 1e-9, 100)


def forward_speed(frequency, height):
    """The amplitude of the velocity at a height above the seabed, per metre of wave amplitude."""
    number = number_of(frequency)
    return GRAVITY * number / (2 * np.pi * frequency) * np.cosh(number * height) / np.cosh(number * DEPTH)


def sea_spectrum(frequency):
    """Pierson and Moskowitz's, m²/Hz."""
    return 5 / 16 * HS**2 / TP**4 * frequency**-5 * np.exp(-1.25 * (TP * frequency) ** -4)


def gauss_rule(low, high, count=40):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return low + (high - low) * (nodes + 1) / 2, (high - low) * weights / 2


_SHARES, _SHARE_WEIGHTS = gauss_rule(0, 1)


def pile_moment(amplitude, components, *, drag=1.0, inertia=2.0, rise=0.0, current=0.0, arm=lever, phase=PHASE):
    """N·m at each phase: Morison's load up to the moving surface, over which the water column's motion is stretched.

    `components` are pairs of a frequency and its weight. The current has a profile of the power 1/7.
    """
    unstretched_height = DEPTH * _SHARES[:, None]
    velocity = current * _SHARES[:, None] ** (1 / 7)
    acceleration = 0.0
    for frequency, weight in components:
        speed = weight * amplitude * forward_speed(frequency, unstretched_height)
        velocity = velocity + speed * np.cos(phase)
        acceleration = acceleration - 2 * np.pi * frequency * speed * np.sin(phase)
    inertia_load = SEAWATER * inertia * np.pi * DIAMETER**2 / 4 * acceleration
    drag_load = SEAWATER * drag * DIAMETER / 2 * np.abs(velocity) * velocity
    water_column = DEPTH + rise + amplitude * np.cos(phase)
    height = _SHARES[:, None] * water_column
    return water_column * (_SHARE_WEIGHTS @ ((inertia_load + drag_load) * arm(height)))


def first_mode_force(frequency, surface=0.0):
    """The work of a wave's acceleration on the shape (height/depth)², when it is stretched to this surface."""
    acceleration = 2 * np.pi * frequency * forward_speed(frequency, DEPTH * _SHARES)
    height = (DEPTH + surface) * _SHARES
    return (DEPTH + surface) * _SHARE_WEIGHTS @ (acceleration * (height / DEPTH) ** 2)


def riding_gain():
    """The mean force of a short wave on the Gaussian surface of the sea over that in still water, squared."""
    surfaces, weights = np.polynomial.hermite_e.hermegauss(8)
    forces = [first_mode_force(0.3, HS / 4 * surface) for surface in surfaces]
    return (np.average(forces, weights=weights) / first_mode_force(0.3)) ** 2


@cache
def sea_shares():
    """Frequencies within the band, and the part of the sea's variance at each."""
    frequency, width = gauss_rule(*BAND, 200)
    variance = sea_spectrum(frequency) * width
    return frequency, variance / variance.sum()


def mean_frequency():
    frequency, share = sea_shares()
    return share @ frequency


@cache
def sea_components():
    """The two frequencies and weights that have the sea's first four moments: the roots of its orthogonal parabola."""
    frequency, share = sea_shares()
    moments = [share @ frequency**order for order in range(4)]
    constant, linear = np.linalg.solve([moments[0:2], moments[1:3]], np.negative(moments[2:4]))
    nodes = np.sort(np.roots([1, linear, constant]))
    weights = np.linalg.solve([[1, 1], nodes], moments[:2])
    return tuple(zip(nodes, weights, strict=True))


def rayleigh_energies():
    """Energies of waves over their mean, and the probability of each."""
    root, width = gauss_rule(0, 4.5, 24)
    return root**2, 2 * root * np.exp(-(root**2)) * width


def sea_wave_moment(energy, **options):
    """`pile_moment` in the regular wave that stands for the sea's waves of this energy."""
    return pile_moment(HS * np.sqrt(energy / 8), sea_components(), **options)


def linear_wave_variance(drag=1.0, inertia=2.0):
    """MPa² at the foot in the wave of mean energy, up to still water and with Borgman's linear drag."""
    amplitude = HS / np.sqrt(8)
    height = DEPTH * _SHARES
    velocity = acceleration = 0.0
    for frequency, weight in sea_components():
        speed = weight * amplitude * forward_speed(frequency, height)
        velocity += speed
        acceleration += 2 * np.pi * frequency * speed
    velocity_deviation = velocity / np.sqrt(2)
    inertia_load = SEAWATER * inertia * np.pi * DIAMETER**2 / 4 * acceleration
    drag_load = SEAWATER * drag * DIAMETER / 2 * np.sqrt(8 / np.pi) * velocity_deviation * velocity
    moment = DEPTH * _SHARE_WEIGHTS @ ((drag_load + 1j * inertia_load) * height)
    return abs(MPA_PER_MOMENT * moment) ** 2 / 2
