"""How near the hot stages of `oc4-jacket` come to the limits of one core, for docs/reference/performance.md.

Usage: python benchmarks/hot_stages.py; a few seconds. Each stage is set beside the longer of two times: that of its
multiplications and additions at the rate of a large matrix product, and that of reading and writing its arrays at
the rate of a large copy. Only what the stage's equation needs is counted, and no intermediate array.
"""

import time
from functools import partial

import numpy as np

import screen
from screen.arrays.threads import one_blas_thread
from screen.fatigue.estimators import damage_rate
from screen.loads.morison.regular_waves import PHASES, regular_wave_loads, water_motion
from screen.loads.morison.strips import morison_factors
from screen.methods.moments import frequency_powers, wave_pair_moments
from screen.methods.reactions import gather_reactions, prepare_dynamics
from screen.methods.stress_ranges import FINE_PHASES, stress_ranges
from screen.methods.transfer import field_readings, wave_forces, wave_transfer
from screen.methods.wave_response import STATES_AT_ONCE, wave_statistics
from screen.pipeline.methods import prepare_method
from screen.pipeline.solve import solve
from screen.structure.factorisation import factorise
from screen.structure.reduction import reciprocal_loads

DIRLIK_OPERATIONS = 250
"""For one stress on a curve of two slopes, with each exponential and error function counted as twenty."""


def least_seconds(function):
    times = []
    for _ in range(5):
        started = time.perf_counter()
        function()
        times.append(time.perf_counter() - started)
    return min(times)


def machine():
    """Operations and bytes a second."""
    matrix, source, target = np.ones((1500, 1500)), np.ones(20_000_000), np.ones(20_000_000)
    product, copy = least_seconds(lambda: matrix @ matrix), least_seconds(lambda: np.copyto(target, source))
    return 2 * len(matrix) ** 3 / product, 2 * source.nbytes / copy


def stages():
    """For each: its name, a function that runs it, its operations, and its bytes."""
    prepared, method = prepare_method(screen.load_case("oc4-jacket"), "dirlik")
    seas, structure, plan, solution = prepared.seas, prepared.structure, method.plan, solve(prepared)
    spots, morison, direction = solution.hot_spots, solution.morison, seas.direction(0)

    stiffness = structure.matrices.stiffness
    unit_loads = reciprocal_loads(prepared.reduction.readings, structure.matrices, None)
    operations = 4 * factorise(structure.solver.assemble(stiffness)).L.nnz * unit_loads.shape[1]
    yield "influence lines", partial(structure.solver.solve, stiffness, unit_loads), operations, 2 * unit_loads.nbytes

    waves, strips = plan.sea_waves.full_waves, morison.strips
    motion = water_motion(strips.hydrodynamics, seas, waves, 0.0, 0.0)
    factors = morison_factors(strips, np.zeros((1, len(strips.diameter))))
    find_loads = partial(regular_wave_loads, strips, factors, motion, waves, seas.depth)
    loads = find_loads()
    yield "loads of the regular waves", find_loads, 3 * loads.size, 3 * loads.nbytes

    find_readings = partial(morison.response.static_readings, loads)
    readings = find_readings()
    yield "static readings", find_readings, 2 * len(loads) * readings.size, loads.nbytes + readings.nbytes

    details, _, feeds = spots.factors.shape
    operations = 2 * FINE_PHASES * len(waves.period) * (details * feeds * PHASES + spots.factors.size)
    yield "stress ranges", partial(stress_ranges, spots, readings), operations, readings.nbytes

    grid, some = plan.grid(seas, solution, direction), direction.only(np.arange(STATES_AT_ONCE))
    omega, rule = 2 * np.pi * grid.frequency, frequency_powers(grid.frequency, plan.orders)
    forces = wave_forces([morison], seas, some, omega, 0.0)
    dynamics = prepare_dynamics(solution.modes, gather_reactions(solution.modes, [morison], seas, some, omega), 2)
    transfer = wave_transfer(dynamics, forces, spots, field_readings(forces, spots))
    terms = len(transfer.blend) + len(transfer.dynamic_terms)
    per_part = 2 * feeds * terms + len(spots.pairs) * (1 + 2 * len(rule))
    operations = per_part * details * transfer.dynamic_terms[0].size
    find_moments = partial(wave_pair_moments, transfer, seas.spectrum(grid.frequency, some.states), rule, spots.pairs)
    yield "moments of the co-spectra", find_moments, operations, transfer.static_readings.nbytes

    moments = wave_statistics(plan, seas, solution, direction).linear
    estimate = partial(spots.on_curves, partial(damage_rate, method="dirlik"), moments, axis=1)
    yield "Dirlik's estimator", estimate, DIRLIK_OPERATIONS * moments[0].size, moments.nbytes


if __name__ == "__main__":
    with one_blas_thread():
        rate, bandwidth = machine()
        print(f"One core: {rate / 1e9:.0f} billion operations and {bandwidth / 1e9:.0f} GB a second")
        for name, function, operations, size in stages():
            seconds = least_seconds(function)
            limit, bound = max((operations / rate, "the matrix product's rate"), (size / bandwidth, "the bandwidth"))
            print(f"{name}: {1000 * seconds:.0f} ms, {limit / seconds:.0%} of {bound}")
