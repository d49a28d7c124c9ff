"""However a case or a joint was made or changed, every function sees what its fields say."""

import copy
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pydantic import BaseModel

import screen
import validate
from screen.case.catalogue import examples, sea_states
from screen.case.joint_file.opening import checked_joint
from screen.case.schema.case import document_of
from screen.case.text.writing import case_text
from screen.case.text.yaml_text import parse_yaml
from screen.jobs.store import digest
from screen.studies.load_case import checked
from tests.helpers import DATA, JACKET, PILE, case_of

DAMPING = "structure.damping_ratio"
WALL = "structure.sections.pile.thickness"
SHORT = {"seeds": 1, "duration": 60, "sea_states": [0]}
CALM, ROUGH = "Hs,Tp,probability\n1,6,1\n", "Hs,Tp,probability\n3,6,1\n"


def copied(value, path, new, deep=False):
    """What a program gets by calling model_copy at every level along a case path."""
    key, _, rest = path.partition(".")
    if isinstance(value, BaseModel):
        inner = copied(getattr(value, key), rest, new, deep) if rest else new
        return value.model_copy(update={key: inner}, deep=deep)
    slot, container = int(key) if isinstance(value, list) else key, copy.copy(value)
    container[slot] = copied(value[slot], rest, new, deep) if rest else new
    return container


def text_of(case):
    return case_text(document_of(checked(case)))


def worst(case):
    return screen.run(case).details[0].damage


@pytest.fixture
def site(tmp_path):
    """A folder with a case whose sea states are in a file beside it."""
    folder = tmp_path / "site"
    folder.mkdir()
    (folder / "calm.csv").write_text(CALM)
    (folder / "rough.csv").write_text(ROUGH)
    (folder / "case.yaml").write_text(text_of(case_of(PILE, {"site.sea_states": None})), "utf-8")
    return folder


def with_seas(folder, name):
    return screen.load_case(folder / "case.yaml", {"site.sea_states": {"file": name}})


def heights(case):
    return [sea.hs for sea in sea_states(checked(case))]


@pytest.mark.parametrize("deep", [False, True])
@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("name", "another"),
        (DAMPING, 0.002),
        (WALL, np.float64(0.07)),
        ("structure.nodes.top", np.array([0.0, 0.0, 90.0])),
        ("structure.nodes.top.2", 90),
        ("structure.sections.tower.material", {"density": 7850}),
        ("structure.supports.mudline", {"stiffness": [1e11] * 6}),
        ("site.sea_states.1.hs", 2.5),
        ("site.sea_states.1.gamma", None),
        ("site.sea_states", "hogben-north-sea"),
        ("site", None),
        ("marine_growth.zones", []),
        ("fatigue.girth_welds.find", False),
        ("analysis.frequency_range", (0.05, 0.6)),
    ],
)
def test_a_copy_is_the_case_with_that_override(path, value, deep):
    found, expected = checked(copied(case_of(PILE), path, value, deep)), case_of(PILE, {path: value})
    assert found.model_dump() == expected.model_dump() != case_of(PILE).model_dump()
    assert document_of(found).data == document_of(expected).data


def test_lists_and_mappings_may_be_changed_in_place():
    case = case_of(PILE)
    case.structure.nodes["top"][2] = 90.0
    case.marine_growth.zones.pop()
    del case.fatigue.welds["tower-base"]
    # These two hold defaults that the file never mentions.
    case.marine_growth.scenarios["heavy"] = 0.3
    case.sizing.variables.append(WALL)
    changes = {
        "structure.nodes.top.2": 90,
        "marine_growth.zones": [{"top": 2, "bottom": -20, "thickness": 0.1}],
        "fatigue.welds.tower-base": None,
        "marine_growth.scenarios.heavy": 0.3,
        "sizing.variables": [WALL],
    }
    assert parse_yaml(text_of(case), "") == document_of(case_of(PILE, changes)).data


def test_one_term_of_a_matrix_that_was_given_by_its_diagonal():
    case = case_of(PILE)
    case.structure.masses["top"].inertia[1][1] = 4e7
    assert checked(case).structure.masses["top"].inertia == np.diag([2.5e7, 4e7, 2.5e7]).tolist()


def test_names_keep_their_order_and_may_hold_dots():
    case = case_of(PILE, {"marine_growth.scenarios": {"0.1 m": 0.1, "heavy": 0.3}})
    case.marine_growth.scenarios["0.1 m"] = 0.11
    case.fatigue.welds["mudline"] = case.fatigue.welds.pop("mudline")
    written = parse_yaml(text_of(case), "")
    assert written["marine_growth"]["scenarios"] == {"0.1 m": 0.11, "heavy": 0.3}
    assert list(written["fatigue"]["welds"]) == ["tower-base", "mudline"]


def test_a_default_that_amends_another_value_is_kept():
    overrides = {"A1": {"gap": 0.3}, "brace": {"gap": None}}
    changes = {"structure.material.density": 9000, "structure.sections.leg.material.density": 7850}
    data = document_of(case_of(JACKET, changes | {"fatigue.joints.overrides": overrides})).data
    found = document_of(checked(screen.Case.model_validate(data))).data
    assert found["structure"]["sections"]["leg"]["material"] == {"density": 7850}
    assert found["fatigue"]["joints"]["overrides"] == overrides


def test_a_key_that_the_copy_leaves_out_is_removed():
    rough = case_of(PILE, {"hydrodynamics.drag": "roughness", "hydrodynamics.steel_roughness": 1e-3})
    found = checked(rough.model_copy(update={"hydrodynamics": case_of(PILE).hydrodynamics}))
    assert document_of(found).data == document_of(case_of(PILE)).data


@pytest.mark.parametrize("name", [name for name in examples() if name != "k-joint"])
def test_an_example_survives_every_way_of_rebuilding_it(name):
    is_joint = name == "semisub-joint" or name.startswith("fredheim")
    load, check = (screen.load_joint, checked_joint) if is_joint else (screen.load_case, checked)
    original = load(name)
    for untouched in (original, copy.deepcopy(original), pickle.loads(pickle.dumps(original))):
        assert document_of(check(untouched)) == document_of(original)
    schema = type(original)
    for rebuilt in (schema(**dict(original)), schema.model_validate(original.model_dump(exclude_unset=True))):
        assert check(rebuilt).model_dump() == original.model_dump()


@pytest.mark.parametrize("source", [PILE, "oc4-jacket-k13"])
def test_the_defaults_in_a_full_dump_are_not_taken_for_idle_keys(source):
    dump = case_of(source).model_dump()
    assert checked(screen.Case.model_validate(dump)).model_dump() == dump


def test_later_changes_reach_neither_a_checked_case_nor_its_overrides():
    place = [0, 0, 90]
    case = case_of(PILE, {"structure.nodes.top": place})
    at_work = checked(case)
    place[2] = case.structure.nodes["top"][2] = 95.0
    assert at_work.structure.nodes["top"] == document_of(at_work).overrides["structure.nodes.top"] == [0, 0, 90]


def test_the_text_of_a_copy_keeps_its_comments():
    original = screen.load_case("oc3-monopile")
    before, after = text_of(original), text_of(copied(original, "site.water_depth", 21.0))
    changed = [line for line in after.splitlines() if line not in before.splitlines()]
    assert [line.split()[:2] for line in changed] == [["water_depth:", "21.0"]]
    assert after.count("#") == before.count("#") > 1


def test_a_list_may_be_replaced_after_an_entry_was_added_and_changed():
    zones = [{"top": -depth, "bottom": -depth - 1, "thickness": 0.1} for depth in range(3)]
    case = case_of(PILE, {"marine_growth.zones": zones, "marine_growth.zones.2.thickness": 0.2})
    case.marine_growth.zones.pop()
    assert parse_yaml(text_of(case), "")["marine_growth"]["zones"] == zones[:2]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (DAMPING, 5.0, r"pile\.yaml, override: structure\.damping_ratio: 5 lies outside"),
        (DAMPING, float("nan"), "a finite number"),
        (DAMPING, "0.01", "a number with a decimal point"),
        (DAMPING, None, "an empty value"),
        ("fatigue", None, "fatigue: an empty value"),
        ("fatigue.thickness_effect", 1, "true or false"),
        ("structure.damping", 0.02, "unknown key. Did you mean 'damping_ratio'"),
        ("hydrodynamics.steel_roughness", 1e-3, "has no effect on constant coefficients"),
        # The fault shows at a line that the copy left alone.
        ("structure.sections.pile.diameter", 0.1, r"pile\.yaml:7: structure\.sections\.pile\.thickness: the wall"),
    ],
)
def test_a_copy_is_refused_like_a_file(path, value, message):
    with pytest.raises(screen.InputError, match=message):
        checked(copied(case_of(PILE), path, value))


def test_a_case_from_a_mapping_gets_the_checks_that_span_blocks():
    data = copy.deepcopy(document_of(case_of(PILE)).data)
    del data["structure"]["supports"]
    with pytest.raises(screen.InputError, match=r"structure\.supports: the structure has no support"):
        checked(screen.Case.model_validate(data))


def test_a_copy_is_refused_without_numpy():
    program = f"""
import sys, screen
from screen.studies.load_case import checked
try:
    checked(screen.load_case({str(PILE)!r}).model_copy(update={{"name": ""}}))
except screen.InputError:
    print(sorted({{"jax", "numpy"}} & set(sys.modules)))
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=DATA.parents[1], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr


def test_another_metocean_file_is_read(site):
    calm = with_seas(site, "calm.csv")
    assert heights(calm) == [1]
    assert heights(copied(calm, "site.sea_states.file", "rough.csv")) == [3]
    elsewhere = copied(calm, "site.sea_states.file", site / "rough.csv")
    assert heights(screen.Case(**dict(elsewhere))) == [3]


def test_a_metocean_file_is_read_again_only_if_it_has_changed(site):
    case = with_seas(site, "calm.csv")
    assert sea_states(checked(case)) is sea_states(case)
    (site / "calm.csv").write_text(ROUGH)
    assert heights(case) == [3]


def test_cases_outlive_their_metocean_file_and_share_no_stored_pieces(site):
    calm = with_seas(site, "calm.csv")
    (site / "calm.csv").write_text(ROUGH)
    rough = with_seas(site, "calm.csv")
    (site / "calm.csv").unlink()
    assert (heights(calm), heights(rough)) == ([1], [3])
    assert digest(document_of(checked(calm))) != digest(document_of(checked(rough)))


def test_a_case_keeps_its_files_when_the_program_changes_folder(site, tmp_path, monkeypatch):
    monkeypatch.chdir(site)
    case = with_seas(Path(), "calm.csv")
    (tmp_path / "calm.csv").write_text(ROUGH)
    monkeypatch.chdir(tmp_path)
    assert heights(case) == heights(copied(case, DAMPING, 0.02)) == [1]


def test_a_case_whose_folder_has_moved_looks_in_the_working_folder(site, tmp_path, monkeypatch):
    monkeypatch.chdir(site)
    case = with_seas(Path(), "calm.csv")
    monkeypatch.chdir(tmp_path)
    monkeypatch.chdir(site.rename(tmp_path / "moved"))
    assert heights(copied(case, "site.sea_states.file", "rough.csv")) == [3]


def test_a_joint_follows_its_fields(tmp_path):
    sea = {"hs": 3, "tp": 9, "standard_deviations": {"brace": {"Fx": 1e4}}}
    data = {
        "format": 1,
        "fatigue": {"curve": "dnv-2016/D/air"},
        "points": {"toe": {"factors": {"brace": {"Fx": "1 MPa/kN"}}, "thickness": 0.025}},
        "loads": {"cases": {"one": {"synthetic": sea}}},
    }
    (tmp_path / "joint.yaml").write_text(json.dumps(data))
    joint = screen.load_joint(tmp_path / "joint.yaml")
    damage = screen.joint(joint).details[0].damage
    assert screen.joint(screen.Joint.model_validate(data)).details[0].damage == damage
    assert screen.joint(copied(joint, "fatigue.design_life", 40)).details[0].damage == pytest.approx(2 * damage)
    with pytest.raises(screen.InputError, match=r"fatigue\.design_life: -1 lies outside"):
        screen.joint(copied(joint, "fatigue.design_life", -1))
    joint.loads.cases["two"] = joint.loads.cases["one"]
    with pytest.raises(screen.InputError, match=r"joint\.yaml:1: loads\.cases\.one: has no probability"):
        screen.joint(joint)


@pytest.fixture
def positions(tmp_path):
    (tmp_path / "positions.csv").write_text("name,site.water_density\nA,1030\n")
    return tmp_path / "positions.csv"


@pytest.fixture
def studies(positions, tmp_path):
    """One figure from each public function that takes a case. The store is shared between the calls."""
    store = tmp_path / "store"
    swell = np.cos(2 * np.pi * np.arange(64) / 16)
    return {
        "run": worst,
        "modes": lambda case: screen.modes(case).frequencies_hz[0],
        "growth": lambda case: screen.growth(case, [0.0]).scenarios[0].details[0].damage,
        "farm": lambda case: screen.farm(case, positions, store=store).positions[0].details[0].damage,
        "validate": lambda case: validate.validate(case, store=store, **SHORT).details[0].damage["time-domain"],
        "regular wave": lambda case: validate.replay_regular_wave(case, 1.0, 4.0).loads[0].amplitude,
        "elevation": lambda case: validate.replay_elevation(case, swell, 0.25).loads[0].amplitude,
        "gradient": lambda case: screen.gradient(case).gradient[WALL],
        "size": lambda case: screen.size(case).mass_kg,
        "build_model": lambda case: screen.build_model(case).design[WALL],
    }


QUICK = ["run", "modes", "growth", "farm", "validate", "regular wave", "elevation", "build_model"]


@pytest.mark.parametrize("name", [*QUICK, "gradient", "size"])
def test_every_study_refuses_a_bad_copy(studies, name):
    with pytest.raises(screen.InputError, match=r"damping_ratio: 5 lies outside"):
        studies[name](copied(case_of(PILE), DAMPING, 5.0))


@pytest.mark.parametrize("name", [*QUICK, pytest.param("gradient", marks=pytest.mark.slow)])
def test_every_study_follows_a_copy(studies, name):
    study, case = studies[name], case_of(PILE)
    before = study(case)
    after = study(copied(copied(case, DAMPING, 0.002), WALL, 0.065))
    assert after != pytest.approx(before, rel=0.01)
    assert after == pytest.approx(study(case_of(PILE, {DAMPING: 0.002, WALL: 0.065})), rel=1e-6)


def test_every_study_follows_a_changed_metocean_file(studies, site):
    case, chosen = with_seas(site, "calm.csv"), [studies[name] for name in ("run", "growth", "farm", "validate")]
    calm = [study(case) for study in chosen]
    (site / "calm.csv").write_text(ROUGH)
    rough = [study(case) for study in chosen]
    assert (np.divide(rough, calm) > 10).all()
    assert rough == pytest.approx([study(with_seas(site, "rough.csv")) for study in chosen], rel=1e-6)


@pytest.mark.slow
def test_every_study_on_a_cluster_follows_a_copy(positions, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv("PYTHONPATH", str(DATA.parents[1]))
    lowered, expected = copied(case_of(PILE), DAMPING, 0.002), case_of(PILE, {DAMPING: 0.002})
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as made:
        simulated = validate.validate(lowered, scheduler=made.scheduler_address, **SHORT).details[0]
        (position,) = screen.farm(lowered, positions, scheduler=made.scheduler_address).positions
    assert simulated.damage == pytest.approx(validate.validate(expected, **SHORT).details[0].damage, rel=1e-5)
    assert position.details[0].damage == pytest.approx(screen.farm(expected, positions).positions[0].details[0].damage)
    assert "damping_ratio: 0.002" in position.case_text()


@pytest.mark.slow
def test_every_study_of_sizes_writes_the_copy_that_it_sized(tmp_path):
    sizing = {"sizing.variables": [WALL], "sizing.diameter_to_thickness": [10, 400]}
    case = case_of(PILE, sizing | {"fatigue.welds.tower-base.scf": 0.5})
    result = screen.size(copied(case, DAMPING, 0.02))
    (tmp_path / "sized.yaml").write_text(result.case_text(), "utf-8")
    sized = screen.load_case(tmp_path / "sized.yaml")
    assert result.case_text().startswith("# A uniform flooded pile")
    assert sized.structure.damping_ratio == 0.02
    assert 0.9 < worst(sized) <= 1
    result.case.structure.nodes["top"][2] = 90.0
    assert parse_yaml(result.case_text(), "")["structure"]["nodes"]["top"] == [0, 0, 90]
