"""Efthymiou's influence functions and the load path, against check values and statics."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

import screen
from screen.details.joints.influence_functions import Arrangement, influence, load_cases
from screen.details.joints.load_path import load_path_shares
from screen.details.joints.tubular_scf import JointShape
from screen.methods.wave_response import wave_statistics
from screen.pipeline.methods import linear_plan, spectral_method
from screen.pipeline.prepare import prepare
from screen.pipeline.solve import solve
from screen.structure.readings import GaugeSettings, gauge, own_loads, prepare_readings, reading_matrix
from screen.structure.unit_loads import normal_to_elements
from tests.details.joints import BRACE_LENGTH, direction, joint, stress
from tests.helpers import BY_CLASS, JACKET, case_of, table, tube

CROWNS, SADDLES = [0, 4, 8, 12], [2, 6, 10, 14]
K_JOINT, X_JOINT = [(35, 0), (140, 0)], [(60, 0), (120, 180)]


@pytest.mark.parametrize("row", table("influence_functions.csv"), ids=lambda row: f"{row['b_is']}-{row['db_mm']}")
def test_influence_functions_equal_the_check_file(row):
    def pair(key):
        return np.array([[float(row[key.format(brace)])] for brace in "ab"])

    chord, wall, length = (np.array([float(row[key]) / 1000]) for key in ("D_mm", "T_mm", "L_mm"))
    diameters, walls = pair("d{}_mm") / 1000, pair("t{}_mm") / 1000
    gap = np.array([[float(row["gap_mm"] or 500) / 1000]])
    angles = np.radians(pair("theta_{}_deg"))
    shape = JointShape(diameters / chord, walls / wall, angles, chord / (2 * wall), 2 * length / chord, gap / chord)
    bearing = np.radians(float({"K": 0, "X": 180}.get(row["b_is"], row["phi_deg"])))
    arrangement = Arrangement(np.array([[True]]), np.cos([[bearing]]), np.array([False]), float(row["fixity"]))
    found = influence(load_cases(shape, arrangement), shape, arrangement, diameters, walls)

    area, second_moment = tube(diameters, walls)
    axial, bending = 1e6 * found.axial * area, 1e6 * found.out_of_plane * second_moment / (diameters / 2)
    places = ["chord_crown", "chord_saddle", "brace_crown", "brace_saddle"]
    expected = [[float(row[f"{brace}_axial_{place}"]) for brace in "ab"] for place in places]
    assert axial[:, :, 0] == pytest.approx(np.array(expected), rel=1e-6, abs=1e-6)
    expected = [float(row[f"b_opb_{side}_saddle"] or 0) for side in ("chord", "brace")]
    assert bending[:, 1, 0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("rows", [list(rows) for _, rows in groupby(table("load_path.csv"), lambda row: row["joint"])])
def test_load_path_equals_the_check_file(rows):
    force, angle, side = (np.array([float(row[key]) for row in rows]) for key in ("N_kN", "theta_deg", "side"))
    expected = np.array([[float(row[f"share_{path}"]) for path in "KXY"] for row in rows])
    for sign in (1, -1):
        transverse = sign * force * np.sin(np.radians(angle))
        for brace, shares in enumerate(expected):
            found = load_path_shares(np.roll(transverse, -brace), np.roll(side * side[brace], -brace))
            assert found == pytest.approx(shares, abs=1e-6)


def pulls(braces, transverse):
    """Axial tip loads whose parts across the chord are `transverse` MN, with a chord that carries none of them."""
    loads = {}
    for name, brace, across in zip("abcd", braces, transverse, strict=False):
        loads[f"{name}-tip"] = 1e6 * across / np.sin(np.radians(brace[0])) * direction(*brace)
    return loads | {"head": -sum(loads.values())}


def twists(braces, normal=(0, 1, 0)):
    """Equal out-of-plane moments that stretch the same side, with a chord that carries none of them."""
    moments = {
        f"{name}-tip": np.cross(normal, 1e5 * direction(*brace)) for name, brace in zip("ab", braces, strict=True)
    }
    moments["head"] = -sum(moments.values())
    return {node: np.r_[0, 0, 0, moment] for node, moment in moments.items()}


@pytest.mark.parametrize(("braces", "transverse"), [(K_JOINT, [1, -1]), (X_JOINT, [1, 1])], ids=["K", "X"])
@pytest.mark.parametrize("length", [12, 5], ids=["long", "short"])
def test_balanced_loads_give_back_the_factors_of_the_class(braces, transverse, length):
    classed, influenced = joint(*braces, length=length, changes=BY_CLASS), joint(*braces, length=length)
    for loads in (pulls(braces, transverse), twists(braces)):
        assert stress(influenced, loads) == pytest.approx(stress(classed, loads), abs=1e-6)


def test_two_braces_in_tension_load_a_k_joint_more_than_one_and_that_more_than_a_balanced_pair():
    prepared = joint(*K_JOINT)
    balanced, alone, both = (stress(prepared, pulls(K_JOINT, [1, other])) for other in (-1, 0, 1))
    assert (balanced <= alone + 1e-6).all()
    assert (alone <= both + 1e-6).all()
    assert both[2] > alone[2] > balanced[2]


@pytest.mark.parametrize("idle", [(140, 0), (90, 90), (35, 60), (120, 180)])
def test_a_brace_that_carries_nothing_lowers_no_stress_but_through_the_equations_stiffening(idle):
    """Those are 1 − 0.26 β³ for a brace opposite, and U of E23 beside a neighbour, which bending alone meets."""
    load = {"a-tip": 1e6 * direction(35, 0)}
    alone, together = stress(joint((35, 0)), load), stress(joint((35, 0), idle), load)
    relief = 1 - 0.26 * (0.8 / 1.2) ** 3 if idle[1] == 180 else 1
    assert together[SADDLES] == pytest.approx(relief * alone[SADDLES])
    assert (together[CROWNS] >= alone[CROWNS] - 1e-6).all()


def on_own_node(rise, brace=(140, 0)):
    """Brace b moves to a node of its own, this far up the chord."""
    return {
        "structure.nodes.near": [0, 0, rise],
        "structure.nodes.b-tip": ([0, 0, rise] + BRACE_LENGTH * direction(*brace)).tolist(),
        "structure.members.b.nodes": ["near", "b-tip"],
        "structure.members.between": {"nodes": ["head", "near"], "section": "tube"},
        f"structure.members.{'upper' if rise > 0 else 'column'}.nodes": ["near", "end" if rise > 0 else "foot"],
    }


@pytest.mark.parametrize("rise", [-0.6, 0.5])
def test_an_idle_brace_on_a_nearby_node_changes_nothing_of_the_chords_stress(rise):
    load = {"a-tip": [3e5, 1e4, 2e5], "end": [1e5, 0, 1e6]}
    crowded = joint((35, 0), (90, 90), changes=on_own_node(rise, (90, 90)))
    assert stress(crowded, load) == pytest.approx(stress(joint((35, 0)), load))


@pytest.mark.parametrize("rise", [-0.5, 0.1])
def test_braces_whose_axes_miss_each_other_form_a_k_joint_with_the_gap_between_their_toes(rise):
    toes = [0.6 / np.tan(angle) - 0.4 / np.sin(angle) for angle in np.radians([35, 40])]
    centred = joint(*K_JOINT, changes={"fatigue.joints.overrides.head.gap": sum(toes) - rise})
    eccentric = joint(*K_JOINT, changes=on_own_node(rise))
    loads = pulls(K_JOINT, [1, -0.6])
    assert [detail.kind for detail in eccentric.catalogue.details][-2:] == ["K", "K"]
    assert stress(eccentric, loads)[SADDLES] == pytest.approx(stress(centred, loads)[SADDLES])


def test_a_brace_further_off_than_the_chords_diameter_is_a_joint_of_its_own():
    apart = joint(*K_JOINT, changes=on_own_node(-1.2))
    assert [detail.kind for detail in apart.catalogue.details][-2:] == ["Y", "Y"]


def test_a_brace_that_is_rigidly_linked_from_the_chords_face_stands_on_the_chord():
    face = 0.6 / np.sin(np.radians(35)) * direction(35, 0)
    changes = {"structure.nodes.face": face.tolist(), "structure.members.a.nodes": ["face", "a-tip"]}
    linked = joint(*K_JOINT, changes=changes | {"structure.rigid_links.head": ["face"]})
    loads = {"a-tip": [3e5, 1e4, 2e5], "b-tip": [1e5, -2e4, 0]}
    assert stress(linked, loads, "a@face") == pytest.approx(stress(joint(*K_JOINT), loads))


def test_the_chords_own_stress_adds_at_the_crowns():
    area, second_moment = tube(1.2, 0.05)
    found = stress(joint((35, 0)), {"end": [-1e4, 5e4, 2e6]})
    nominal = (2e6 / area + 1e4 * 6 * 0.6 / second_moment) / 1e6
    assert found[CROWNS] == pytest.approx(np.array([1.27, 1.27, 0.508, 0.508]) * nominal)
    assert found[SADDLES] == pytest.approx(0, abs=1e-6)


def test_a_long_chord_neither_raises_the_crown_nor_draws_a_warning():
    short, long = (joint((35, 0), length=length) for length in (24, 90))
    loads = pulls([(35, 0)], [1])
    assert stress(long, loads) == pytest.approx(stress(short, loads))
    assert long.catalogue.groups[-1].warnings(long.structure.design) == []


@pytest.mark.parametrize("method", ["influence-functions", "classes"])
def test_moments_are_taken_at_the_chords_face(method):
    def bent(place):
        changes = {"fatigue.joints.method": method, "fatigue.joints.moments_at": place}
        return stress(joint((35, 0), changes=changes), {"a-tip": [0, 1e4, 0]})[SADDLES]

    assert bent("face") / bent("node") == pytest.approx(1 - 0.6 / np.sin(np.radians(35)) / BRACE_LENGTH)


@pytest.mark.parametrize("nodes", [["head", "a-tip"], ["a-tip", "head"]])
def test_the_moment_at_the_face_of_an_evenly_loaded_cantilever(nodes):
    structure = joint((90, 0), changes={"structure.members.a.nodes": nodes}).structure
    mesh = structure.mesh
    elements = np.flatnonzero(mesh.member == len(mesh.members) - 1)
    points = np.tile(0.5 + np.array([-0.5, 0.5]) / np.sqrt(3), (len(elements), 1))
    unit = normal_to_elements(mesh, elements, points)
    upwards = np.concatenate([np.tile(mesh.axes[each, 1:, 2], 2) * mesh.length[each] / 2 for each in elements])

    about_y = np.eye(6)[4]
    settings = GaugeSettings(about_y[None], np.array([0.6]))
    readings = prepare_readings(mesh, [gauge(*mesh.end_element["a", "head"], about_y)], settings)
    motion = structure.solver.solve(structure.matrices.stiffness, unit.motion.transposed().times(upwards[:, None]))
    direct = own_loads(readings, unit.element, unit.end_loads).matrix(readings).transposed().times(upwards[:, None])
    moment = reading_matrix(readings, structure.matrices.local_stiffness).times(motion) + direct
    assert moment[0, 0] == pytest.approx((BRACE_LENGTH - 0.6) ** 2 / 2)


@pytest.mark.slow
def test_a_members_share_is_what_the_variance_loses_as_its_force_fades():
    """With σ = Σ wⱼ σⱼ, the share cov(σⱼ, σ)/var(σ) is d ln(std σ)/dwⱼ, which the spectral method gives."""
    case = case_of(JACKET, {"site.sea_states": [{"hs": 3, "tp": 7, "probability": 1}], "site.spreading": 4})
    detail = next(detail for detail in screen.run(case).details if detail.kind == "K" and detail.stress_shares)
    prepared = prepare(case)
    readings, mesh, number = (
        prepared.catalogue.readings,
        prepared.structure.mesh,
        prepared.catalogue.numbers[detail.name],
    )
    method, seas = spectral_method(prepared), prepared.seas
    spot = method.damage(seas, solve(prepared))[0, number, :, 0].argmax()

    def deviation(end, weight):
        faded = np.where(readings.element == mesh.end_element[tuple(end.split("@"))][0], weight, 1.0)
        settings = replace(readings.settings, weights=faded[:, None] * readings.settings.weights)
        solution = solve(replace(prepared, reduction=prepared.reduction.with_gauges(settings)))
        return np.sqrt(
            wave_statistics(linear_plan(prepared), seas, solution, seas.direction(0)).linear[0, number, spot, 0]
        )

    for end in sorted(detail.stress_shares.keys() - {"chord"})[:3]:
        slope = np.log(deviation(end, 1.001) / deviation(end, 0.999)) / 0.002
        assert detail.stress_shares[end] == pytest.approx(slope, abs=1e-4)


def test_the_shares_sum_to_one_and_follow_the_joints_shape():
    result = screen.run(case_of(JACKET))
    explained = [detail for detail in result.details if detail.stress_shares]
    assert len(explained) == 20
    for detail in explained:
        assert sum(detail.stress_shares.values()) == pytest.approx(1)
        assert sum(detail.load_path.values()) == pytest.approx(1)
        assert (detail.stress_shares["chord"] == 0) == detail.hot_spot.endswith("saddle")
        assert detail.load_path["K" if detail.kind == "X" else "X"] == 0
