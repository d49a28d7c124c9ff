"""Other programs at the same work, for speed.py. They come with the extra [benchmark]."""

import time

import numpy as np

from screen.structure.assembly import line_masses
from screen.structure.sizes import tube_area, tube_second_moment, tube_shear_factor

STEP, SIMULATED = 0.05, 60.0  # s


def opensees_seconds_per_hour(structure):
    """Linear Newmark on the same mesh, factorised once, under a load that costs it nothing to work out.

    Also returns its first frequency, which shows that it is the same structure; it has no gravity stiffness.
    """
    import openseespy.opensees as ops

    mesh, frame, beams = structure.mesh, structure.mesh.frame, structure.beams
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = {}

    def node(position):
        key = tuple(np.round(position, 5) + 0.0)
        if key not in tags:
            tags[key] = len(tags) + 1
            ops.node(tags[key], *key)
        return tags[key]

    diameter, wall = beams.sizes.corroded(structure.design)
    area, second = tube_area(diameter, wall), tube_second_moment(diameter, wall)
    shear_area, line = (
        area * tube_shear_factor(diameter, wall, beams.poisson_ratio),
        line_masses(beams, structure.design),
    )
    mass, modulus = line.lateral, beams.youngs_modulus
    for index, ends in enumerate(mesh.ends):
        ops.geomTransf("Linear", index + 1, *mesh.axes[index, 2])
        section = [modulus[index], modulus[index] / 2.6, area[index], 2 * second[index], second[index], second[index]]
        section += [shear_area[index]] * 2
        ops.element(
            "ElasticTimoshenkoBeam", index + 1, *map(node, ends), *section, index + 1, "-mass", mass[index], "-cMass"
        )
    for name in frame.supports:
        ops.fix(node(frame.nodes[name]), *[1] * 6)
    leader = frame.rigid_bodies()
    for name, position in frame.nodes.items():
        if leader[name] != name:
            ops.rigidLink("beam", node(frame.nodes[leader[name]]), node(position))
    for name, body in frame.masses.items():
        ops.mass(node(frame.nodes[name]), *[body.mass] * 3, *np.diag(body.inertia))
    ops.constraints("Transformation")
    ops.numberer("RCM")
    frequency = ops.eigen(6)[0] ** 0.5 / (2 * np.pi)

    ops.timeSeries("Trig", 1, 0, 1e6, 8.0)
    ops.pattern("Plain", 1, 1)
    for position, tag in tags.items():
        if position[2] < 0:
            ops.load(tag, 1e3, 0, 0, 0, 0, 0)
    ops.rayleigh(0, 0, 0.01, 0)
    times = []
    for solver in ("BandSPD", "ProfileSPD"):  # the faster one counts
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(solver)
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        started = time.perf_counter()
        assert ops.analyze(round(SIMULATED / STEP), STEP) == 0
        times.append(time.perf_counter() - started)
    return min(times) * 3600 / SIMULATED, frequency


def flife_damage(frequency, spectra, slope, intercept):
    """Dirlik's damage per second. FLife's curve is for amplitudes."""
    import FLife

    data = (FLife.SpectralData(input={"PSD": spectrum, "f": frequency}) for spectrum in spectra)
    return np.array([1 / FLife.Dirlik(one).get_life(C=intercept / 2**slope, k=slope) for one in data])


def rust_fatigue_damage(signal, slope, intercept):
    from rustfatigue import damage_equiv_load

    return damage_equiv_load(signal, slope, 1) ** slope / intercept
