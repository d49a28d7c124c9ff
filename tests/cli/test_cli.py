"""The commands, their files and their exit statuses."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

import screen
from screen.case.catalogue import examples
from screen.report.common.files import csv_text
from tests.helpers import PILE, damages


def read_csv(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("method", ["dirlik", "narrow-band", "tovo-benasciutti"])
def test_run_as_json(cli, method):
    done = cli("run", PILE, "--json", "--method", method, "--set", "fatigue.welds.mudline.design_fatigue_factor=10")
    result = done.json
    assert (done.status, result["format"], result["version"]) == (0, 1, screen.__version__)
    assert [detail["name"] for detail in result["details"]] == ["mudline", "tower-base"]
    for detail, factor in zip(result["details"], (10, 1), strict=True):
        damage = damages(PILE, method=method)[detail["name"]]
        found = detail["damage"], detail["life_years"], detail["utilisation"]
        assert found == pytest.approx((damage, 20 / damage, factor * damage))
    assert result["frequencies_hz"][0] == pytest.approx(0.26926, rel=1e-3)
    assert done.err.splitlines() == [f"Warning: {warning}" for warning in result["warnings"]] != []


def test_run_prints_the_worst_joints_of_the_bundled_jacket(cli):
    done = cli("run", "oc4-jacket", "--top", "3", "--csv", "all.csv")
    rows = read_csv("all.csv")
    assert done.status == 0
    assert [row["name"] in done.out for row in rows[:4]] == [True, True, True, False]
    for words in ("56 sea states", "Life, years", "Damage-equivalent", "Conventions", "Not assessed"):
        assert words in done.out


def test_modes_as_json_and_csv(cli):
    result = cli("modes", PILE, "--json", "--csv", "modes.csv").json
    assert len(result["frequencies_hz"]) >= 8
    assert list(result["mass_kg"]) == ["steel", "growth", "flooded", "added", "point"]
    assert [float(row["frequency_hz"]) for row in read_csv("modes.csv")] == result["frequencies_hz"]
    assert "0.2693" in cli("modes", PILE).out


def test_csv_has_full_precision_and_no_formulas(cli):
    Path("case.yaml").write_text(PILE.read_text("utf-8").replace("tower-base:", "'=1+1':"), "utf-8")
    result = cli("run", "case.yaml", "--json", "--csv", "out.csv").json
    rows = read_csv("out.csv")
    assert [row["name"] for row in rows] == ["'=1+1", "mudline"]
    assert [float(row["damage"]) for row in rows] == [detail["damage"] for detail in result["details"]]
    assert csv_text([["+a", "-a", " @a", "a-b", -30.0]]) == "'+a,'-a,' @a,a-b,-30.0\n"


def test_set_reaches_lists_and_the_last_value_wins(cli):
    settings = ["marine_growth.zones.0.thickness=0.3", "marine_growth.zones.0.thickness=0", "marine_growth.density=1e3"]
    mass = cli("modes", PILE, "--json", *(f"--set={setting}" for setting in settings)).json["mass_kg"]
    assert mass["growth"] == pytest.approx(1000 * 3.14159265 * 0.05 * 6.05 * 10)


@pytest.mark.parametrize(("life", "status"), [(20, 1), (1, 0)])
def test_check_fails_on_a_utilisation_over_one(cli, life, status):
    done = cli("run", PILE, "--check", "--json", "--set", f"fatigue.design_life={life}")
    assert done.status == status == (done.json["details"][0]["utilisation"] > 1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "oc4-jackte"], "Did you mean 'oc4-jacket'?"),
        (["run", "."], "cannot be read"),
        (["run", PILE, "--method", "dirlick"], "Did you mean 'dirlik'?"),
        (["run", PILE, "--set", "site.water_depth"], "needs a path and a value"),
        (["run", PILE, "--set", "site.depth=30"], "site.depth: unknown key"),
        (["run", PILE, "--set", "site.water_depth=[30"], "not valid YAML"),
        (["run", PILE, "--csv", "missing/out.csv"], "folder does not exist"),
        (["modes", PILE, "--csv", "."], "is a folder"),
        (["init", "oc5"], "no such example"),
    ],
)
def test_bad_arguments_exit_with_status_2(cli, arguments, cause):
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("command", ["run", "modes"])
def test_an_input_is_never_overwritten(cli, command):
    case = Path("case.yaml")
    case.write_bytes(PILE.read_bytes())
    Path("alias.csv").hardlink_to(case)
    for output in (case, case.resolve(), "alias.csv"):
        done = cli(command, case, "--csv", output)
        assert (done.status, "never overwritten" in done.err) == (2, True)
    assert case.read_bytes() == PILE.read_bytes()


@pytest.mark.parametrize("name", examples())
def test_init_writes_a_commented_copy_of_the_example(cli, name):
    assert name in cli("init").out
    assert cli("init", name).status == 0
    assert Path(f"{name}.yaml").read_text("utf-8").startswith("# ")


def test_init_writes_a_case_that_loads_and_keeps_an_existing_file(cli):
    assert cli("init", "oc3-monopile", "mine.yaml", "--json").json["written"] == "mine.yaml"
    assert screen.load_case("mine.yaml").model_dump() == screen.load_case("oc3-monopile").model_dump()
    done = cli("init", "oc4-jacket", "mine.yaml")
    assert (done.status, "exists already" in done.err) == (2, True)
    assert screen.load_case("mine.yaml").name == "OC3 monopile"


def test_python_dash_m():
    done = subprocess.run([sys.executable, "-m", "screen", "--version"], capture_output=True, text=True)
    assert done.stdout.strip() == f"owt-screen {screen.__version__}"
