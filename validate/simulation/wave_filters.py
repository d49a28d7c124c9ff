"""One wave train's motion at every point, as blends of a few dozen filtered copies of its elevation.

The transfer functions of all points are much alike, so a singular value decomposition finds a few filters whose blends
give every one of them. Linear wave theory gives the functions.
"""

from dataclasses import dataclass

import numpy as np
from jaxtyping import Complex, Float
from scipy.interpolate import CubicSpline

from screen.environment.waves import depth_decay, unit_vector, wave_number
from screen.loads.morison.strips import Strips, diffraction
from validate.simulation.waves import WaveTrain

TOLERANCE = 5e-4  # r.m.s. error of the decomposition, relative to each quantity's own size
LOG_FREQUENCY_STEP, PHASE_STEP = 0.07, 0.6  # between the frequencies that are decomposed; the second in rad
QUIET = 1e-4
"""No frequency counts for less than this share of the peak's variance, since a resonance may amplify it."""


@dataclass(frozen=True, eq=False)
class FilteredTrain:
    filters: Complex[np.ndarray, "signals waves"]
    motion: Float[np.ndarray, "points levels 4 signals"]  # the blends for two normal velocities and accelerations
    surface: Float[np.ndarray, "points signals"]  # those for the elevation above each point
    velocity_variance: Float[np.ndarray, "points"]  # normal to the member and under still water, m²/s²


def _sample_frequencies(train: WaveTrain, reach: float, depth: float) -> Float[np.ndarray, "frequencies"]:
    """Those (rad/s) close enough for a spline to follow both the decay with depth and the phase over `reach` m."""
    omega = train.angular_frequency
    steps = np.log(omega) / LOG_FREQUENCY_STEP + wave_number(omega, depth) * reach / PHASE_STEP
    count = int(steps[-1] - steps[0]) + 4
    if len(omega) <= count:
        return omega
    return np.interp(np.linspace(steps[0], steps[-1], count), steps, omega)


def _transfer_functions(
    strips: Strips,
    depth: float,
    travel: Float[np.ndarray, "3"],
    elevation: Float[np.ndarray, "points levels"],
    omega: Float[np.ndarray, "frequencies"],
    surface: Complex[np.ndarray, "points frequencies"],
) -> Complex[np.ndarray, "points levels 4 frequencies"]:
    """The two normal velocities and accelerations at each `elevation` (m), under waves with this `surface`."""
    normals = strips.points.normals
    number = wave_number(omega, depth)
    decays = depth_decay(number[None, None, :].astype(np.float32), elevation[:, :, None].astype(np.float32), depth)
    horizontal, vertical = (decay[:, :, None, :] for decay in decays)
    along_travel = (normals @ travel)[:, None, :, None].astype(np.float32)
    upward = normals[:, None, :, 2:].astype(np.float32)
    surface_speed = (omega * surface).astype(np.complex64)[:, None, None, :]
    velocity = (along_travel * horizontal + 1j * (upward * vertical)) * surface_speed
    to_acceleration = (1j * omega * diffraction(strips, number)).astype(np.complex64)[:, None, None, :]
    return np.concatenate([velocity, velocity * to_acceleration], axis=2)


def _decompose(
    functions: Complex[np.ndarray, "rows frequencies"], weight: Float[np.ndarray, "frequencies"]
) -> tuple[Float[np.ndarray, "rows signals"], Complex[np.ndarray, "signals frequencies"]]:
    """Real blends and complex filters whose product is `functions`, best where `weight` is large."""
    parts = functions.view(np.float32)  # real and imaginary in turn
    weights = np.repeat(weight, 2)
    # A few thousand rows are enough. An odd stride meets all four quantities.
    sample = parts[:: 1 + 2 * (len(parts) // 8000)] * weights
    size = np.linalg.norm(sample, axis=1, keepdims=True)
    sample /= size + 1e-3 * size.max() + 1e-30
    energy, vectors = np.linalg.eigh(sample.T @ sample)
    needed = np.cumsum(np.maximum(energy, 0)) > TOLERANCE**2 * energy.sum()
    blends = parts @ (vectors[:, needed] * weights[:, None]).astype(np.float32)
    filters = (vectors[:, needed] / weights[:, None]).T
    return blends, np.ascontiguousarray(filters).view(complex)


def _refitted(
    functions: Complex[np.ndarray, "rows frequencies"], blends: Float[np.ndarray, "rows signals"], points: int
) -> Complex[np.ndarray, "signals frequencies"]:
    """The filters by least squares, which are smooth in frequency, as the functions are; the weights are not.

    The fit takes the surface's rows, which are the first `points`, and every seventh of the others.
    """
    rows = np.r_[:points, points : len(functions) : 7]
    parts, *_ = np.linalg.lstsq(blends[rows].astype(float), functions[rows].view(np.float32), rcond=None)
    return parts.copy().view(complex)


def filter_train(
    strips: Strips, depth: float, train: WaveTrain, elevation: Float[np.ndarray, "points levels"]
) -> FilteredTrain:
    """For the motion that linear theory gives at each `elevation` (m) at or below still water."""
    position = strips.points.position
    points = len(position)
    travel = unit_vector(np.array(train.heading))
    distance = position @ travel
    # Phases count from the middle of the structure, so that they turn slowly with the frequency.
    middle = (distance.max() + distance.min()) / 2
    omega = _sample_frequencies(train, distance.max() - middle, depth)
    surface = np.exp(-1j * np.outer(distance - middle, wave_number(omega, depth))).astype(np.complex64)
    motion = _transfer_functions(strips, depth, travel, elevation, omega, surface)

    nearest = np.rint(np.interp(train.angular_frequency, omega, np.arange(len(omega)))).astype(int)
    variance = np.bincount(nearest, train.variance, len(omega))
    still_level = np.abs(elevation - np.minimum(position[:, 2:], 0)).argmin(axis=1)
    still_velocity = motion[np.arange(points), still_level, :2]

    functions = np.concatenate([surface, motion.reshape(-1, len(omega))])
    blends, filters = _decompose(functions, np.sqrt(variance / variance.max() + QUIET))
    if len(omega) < len(train.angular_frequency):
        filters = CubicSpline(omega, _refitted(functions, blends, points), axis=1)(train.angular_frequency)
    from_origin = np.exp(-1j * wave_number(train.angular_frequency, depth) * middle)
    return FilteredTrain(
        filters=filters * from_origin,
        motion=blends[points:].reshape(*motion.shape[:3], -1),
        surface=blends[:points],
        velocity_variance=(np.abs(still_velocity) ** 2).sum(axis=1) @ variance,
    )
