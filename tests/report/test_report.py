"""The HTML reports: their curves against the results, and the pages in a real browser."""

import csv
import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

import screen
import validate
from screen.structure.model import build_beam_model
from screen.studies.explanation.report_curves import mode_shapes, run_diagnostics
from tests.helpers import CUBIC, JACKET, PILE, YEAR, case_of, column, data_of
from tests.shell.joints import STOCKY
from validate.studies.range_spectra import LEVELS
from validate.studies.report_curves import comparison_diagnostics

SHORT = ("--seeds", 2, "--duration", 120)
DIRECTIONS = [{"direction": 0, "probability": 0.3}, {"direction": 70, "probability": 0.7}]
ON_CUBIC = {"fatigue.curves": {"cubic": CUBIC}} | {
    f"fatigue.welds.{name}.curve": "cubic" for name in ("mudline", "tower-base")
}


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("no Chromium on PATH to open the reports in")
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright, which drives Chromium, is missing")
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield launched
        launched.close()


@pytest.fixture
def report(cli, browser, tmp_path):
    """Runs a command and opens its report. Any script error, dialog or request fails the test."""
    context, faults = browser.new_context(offline=True, has_touch=True), []

    def open_report(*arguments):
        path = tmp_path / "report.html"
        outcome = cli(*arguments, "--report", path)
        assert outcome.status == 0, outcome.err
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        # What the page's own policy blocks is no request, but shows here.
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        return page

    yield open_report
    context.close()
    assert faults == []


def written(tmp_path, data):
    path = tmp_path / "case.yaml"
    path.write_text(json.dumps(data), "utf-8")
    return path


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def assert_drawn(page, labels):
    """One figure for each label, which holds that label, has room on the page, and draws inside its axes."""
    charts = page.locator(".chart svg").all()
    assert len(charts) == len(labels)
    for chart, label in zip(charts, labels, strict=True):
        assert label in chart.text_content()
        assert chart.bounding_box()["height"] > 150
        assert chart.locator("[clip-path]").count() > 0


TURBINE = {"hub_height": 90, "rotor_diameter": 126, "operating_table": "nrel-5mw"}
RUN_FIGURES = ["Share", "MPa²/Hz", "z, m"]
PAGES = {
    "run": (["run", "oc4-jacket"], ["Tz, s", *RUN_FIGURES[1:]]),
    "hapel": (
        ["run", PILE, "--method", "hapel", "--set", f"site.wave_direction={json.dumps(DIRECTIONS)}"],
        ["Hs and Tp", "travel to, °", "Waves that are higher", "Stress range, MPa", *RUN_FIGURES[1:]],
    ),
    "modes": (["modes", "oc3-monopile", "--count", 12], ["10: ", "12: "]),
    "campbell": (["modes", "lattice-tower", "--count", 5], ["12P", "torsion"]),
    "growth": (
        ["growth", "oc4-jacket", "--thickness", "0,0.1", "--set", f"turbine={json.dumps(TURBINE)}"],
        ["harmonic at full speed", "With 100 mm", "Thickness, mm", "bay 1, X"],
    ),
    "validate": (
        ["validate", PILE, *SHORT],
        ["95 % interval", "Cycles that are larger", "Waves that are higher", "Hapel, rule 3", *RUN_FIGURES],
    ),
    "regular": (["validate", PILE, "--regular", "4,9"], ["Stress, MPa", "Moment, MN·m"]),
    "size": (["size", PILE], ["First frequency, Hz"]),
    "farm": (["farm", PILE, "positions.csv"], ["site.water_density"]),
}
POSITIONS = """name,site.water_density,structure.sections.pile.thickness,structure.sections.tower.thickness,\
marine_growth.zones.0.thickness
A,1020,0.06,0.03,0.1
B,1030,0.11,0.03,0.2
"""


@pytest.mark.slow
@pytest.mark.parametrize("kind", PAGES)
def test_page_opens_offline_with_its_figures(report, tmp_path, kind):
    arguments, labels = PAGES[kind]
    (tmp_path / "positions.csv").write_text(POSITIONS)
    page = report(*arguments)
    assert_drawn(page, labels)
    assert page.locator(".verdict").bounding_box()["y"] < 150
    assert texts(page, "h2")[-4:] == ["Warnings", "Not checked", "Conventions", "Inputs"]
    assert "format: 1" in page.text_content("#inputs pre")
    assert screen.__version__ in page.text_content("footer")
    identifiers = page.eval_on_selector_all("[id]", "all => all.map(element => element.id)")
    assert len(identifiers) == len(set(identifiers))

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # A4 less its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    assert page.eval_on_selector_all(".scroll", "all => all.every(box => box.scrollHeight <= box.clientHeight + 1)")
    if kind in ("size", "farm"):
        assert page.eval_on_selector_all(".scroll", "all => all.every(box => box.scrollWidth <= box.clientWidth + 1)")
    if kind not in ("regular", "farm"):
        assert page.locator(".viewer .tube:visible").count() >= 20
        assert "still water" in page.text_content(".viewer svg")


def test_page_states_the_result_and_the_overrides(report):
    page = report("run", PILE, "--set", "fatigue.design_life=7.5")
    worst, other = screen.run(case_of(PILE, {"fatigue.design_life": 7.5})).details
    assert other.utilisation < 1 < worst.utilisation
    assert f"{worst.name}, with a utilisation of {worst.utilisation:.2f}" in page.text_content(".verdict.fail")
    assert texts(page, "tr.fails td:first-child") == [worst.name]
    assert page.locator(".viewer path.detail").get_attribute("data-name").startswith(worst.name)
    assert page.locator(".viewer circle.detail").get_attribute("data-name").startswith(other.name)
    assert texts(page, "#inputs li") == ["fatigue.design_life=7.5"]


@pytest.mark.slow
def test_details_sort_by_value_and_by_name(report, tmp_path):
    table = report("run", written(tmp_path, JACKET)).locator("section", has_text="worst first").locator("table").first
    lives = table.get_by_role("button", name="Life, years")
    for falling in (False, True):
        lives.click()
        values = [float(text.replace(",", "").replace("∞", "inf")) for text in texts(table, "td:nth-child(6)")]
        assert max(values) > 1000 * min(values)
        assert values == sorted(values, reverse=falling)
    table.get_by_role("button", name="Kind").press("Enter")
    kinds = texts(table, "td:nth-child(2)")
    assert len(set(kinds)) > 1
    assert kinds == sorted(kinds, key=str.lower)


@pytest.mark.slow
def test_structure_turns_by_mouse_touch_and_keys(report, tmp_path):
    page = report("run", written(tmp_path, JACKET))
    picture = page.locator(".viewer svg")
    picture.scroll_into_view_if_needed()
    box = picture.bounding_box()
    x, y = box["x"] + 100, box["y"] + box["height"] / 2

    def by_mouse():
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 80, y, steps=3)
        page.mouse.up()

    def by_touch():
        session = page.context.new_cdp_session(page)
        for kind, places in (("Start", [x]), ("Move", [x + 40]), ("Move", [x + 80]), ("End", [])):
            points = [{"x": place, "y": y} for place in places]
            session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    def by_keys():
        for _ in range(4):
            picture.press("ArrowRight")

    def worst_place():
        return picture.locator(".detail").last.evaluate("mark => [mark.getBBox().x, mark.getBBox().y]")

    home, turned = worst_place(), []
    for turn in (by_mouse, by_touch, by_keys):
        turn()
        turned.append(worst_place())
        picture.press("Home")
        assert worst_place() == home
    assert abs(turned[0][0] - home[0]) > 2
    np.testing.assert_allclose(turned[1:], [turned[0]] * 2, atol=0.1)

    marker = picture.locator(".detail").last
    marker.hover()
    assert page.text_content(".hint") == marker.get_attribute("data-name")
    assert page.text_content(".hint").rpartition(":")[0] in page.text_content(".verdict")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["<script>", "=1+1", "</script><b>", "$x$", "_支柱 &amp;"])
def test_a_name_stays_text(report, tmp_path, name):
    data = data_of(PILE, {"name": name})
    data["structure"]["members"][name] = data["structure"]["members"].pop("tower")
    data["fatigue"]["welds"] = {name: data["fatigue"]["welds"]["tower-base"] | {"member": name}}
    page = report("validate", written(tmp_path, data), *SHORT, "--csv", "table.csv")
    assert page.text_content("h1") == name
    assert name in texts(page, "td")
    assert page.locator("script").count() == 2
    assert page.locator("b").count() == 0
    assert name in page.eval_on_selector_all(".viewer svg .tube", "all => all.map(tube => tube.dataset.name)")
    assert texts(page, ".chart text").count(name) == 3  # a tick and two titles
    assert any(text.startswith(f"{name}: Hs") for text in texts(page, ".chart text"))
    with (tmp_path / "table.csv").open(newline="", encoding="utf-8") as file:
        assert "'" * name.startswith("=") + name in [row["name"] for row in csv.DictReader(file)]


@pytest.mark.slow
def test_a_validation_with_wind_says_which_curves_lack_it(report, tmp_path):
    changes = {"turbine": TURBINE, "site.sea_states": [{"hs": 2, "tp": 7, "wind_speed": 10, "probability": 1}]}
    page = report("validate", written(tmp_path, data_of(PILE, changes)), *SHORT)
    assert "show the waves alone" in page.text_content("body")


def test_modes_of_a_case_without_a_site(report, tmp_path):
    page = report("modes", written(tmp_path, column(0, 30)), "--count", 1)
    assert_drawn(page, ["bending"])
    assert page.locator(".viewer svg .tube").count() == 20
    assert "still water" not in page.text_content(".viewer svg")


@pytest.mark.slow
def test_sea_states_that_form_no_grid_are_circles(report, tmp_path):
    seas = [{"hs": 1 + 0.2 * step, "tp": 6 + 0.3 * step, "probability": 0.05} for step in range(20)]
    page = report("run", written(tmp_path, data_of(PILE, {"site.sea_states": seas})))
    assert_drawn(page, ["the largest circle is 5 %", *RUN_FIGURES[1:]])


@pytest.mark.slow
def test_a_table_of_wave_heights_shows_no_stand_in_sea_state(report, tmp_path):
    table = [{"height": 0, "waves_per_year": 5e6}, {"height": 12, "waves_per_year": 1}]
    data = data_of(PILE, {"site.sea_states": None, "hapel": {"period_rule": 2, "exceedance": table}})
    page = report("run", written(tmp_path, data), "--method", "hapel")
    assert_drawn(page, ["Waves that are higher", "Stress range, MPa", "z, m"])


@pytest.mark.slow
def test_details_with_no_damage_draw_no_empty_curves(report):
    cut_off = {"m1": 3, "log_a1": 25, "cutoff_cycles": 1e8}
    changes = ON_CUBIC | {"fatigue.curves": {"cubic": cut_off}}
    settings = [f"--set={path}={json.dumps(value)}" for path, value in changes.items()]
    assert_drawn(report("run", PILE, "--method", "hapel", *settings), ["Waves that are higher", "z, m"])
    page = report("validate", PILE, *SHORT, *settings)
    assert "no damage" in page.text_content(".verdict")
    assert "Stress-range spectra" not in texts(page, "h2")


@pytest.mark.parametrize("command", ["run", "modes", "validate"])
def test_report_path_is_checked_before_the_work(cli, tmp_path, command):
    case = written(tmp_path, data_of(PILE))
    before = case.read_bytes()
    for path, cause in ((case, "is an input"), ("missing/report.html", "does not exist"), ("a.csv", "two outputs")):
        outcome = cli(command, case, "--csv", "a.csv", "--report", path)
        assert (outcome.status, outcome.out) == (2, "")
        assert cause in outcome.err
        assert "Simulating" not in outcome.err
    assert list(tmp_path.iterdir()) == [case]
    assert case.read_bytes() == before


@pytest.mark.slow
def test_plotting_is_loaded_only_for_a_report(tmp_path):
    def imported(*options):
        command = [sys.executable, "-X", "importtime", "-m", "screen", "run", PILE, *options]
        # A user's own settings, which must not reach the figures.
        (tmp_path / "matplotlibrc").write_text("text.usetex: True\naxes.facecolor: 123456\n")
        environment = os.environ | {"MATPLOTLIBRC": str(tmp_path)}
        lines = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stderr
        return {line.rpartition("|")[2].strip() for line in lines.splitlines()}

    assert not imported() & {"matplotlib", "jinja2"}
    with_report = imported("--report", tmp_path / "report.html")
    assert {"matplotlib", "jinja2"} <= with_report
    assert "matplotlib.pyplot" not in with_report
    assert "#123456" not in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("spreading", [{}, {"site.spreading": 4}])
def test_stress_spectrum_gives_the_damage_of_its_sea_state(spreading):
    case = case_of(PILE, ON_CUBIC | spreading | {"site.wave_direction": DIRECTIONS})
    result = screen.run(case, "narrow-band")
    responses = run_diagnostics(case, result).responses
    assert [response.name for response in responses] == [detail.name for detail in result.details]
    for detail, response in zip(result.details, responses, strict=True):
        assert response.direction_deg == 70
        assert response.hs == result.sea_states[np.argmax(detail.damage_by_sea_state)].hs

    case = case_of(PILE, ON_CUBIC | spreading)
    result = screen.run(case, "narrow-band")
    for detail, response in zip(result.details, run_diagnostics(case, result).responses, strict=True):
        sea = np.argmax(detail.damage_by_sea_state)
        m0, m2 = (np.trapezoid(response.stress_spectrum * response.frequency**n, response.frequency) for n in (0, 2))
        cycles = np.sqrt(m2 / m0) * result.sea_states[sea].probability * 20 * YEAR
        damage = cycles * (8 * m0) ** 1.5 * 0.75 * np.sqrt(np.pi) / 1e12
        assert damage == pytest.approx(detail.damage_by_sea_state[sea], rel=0.02)


@pytest.mark.slow
def test_range_spectra_give_each_methods_damage():
    changes = {"hydrodynamics.drag": 1.0, "hydrodynamics.stretching": "wheeler"}
    directions = [{"direction": 0, "probability": 0.3}, {"direction": 180, "probability": 0.7}]
    case = case_of(PILE, ON_CUBIC | changes | {"site.wave_direction": directions})
    result = validate.validate(case, seeds=2, duration=300, sea_states=[0, 2], histograms=True)
    spectra = comparison_diagnostics(case, result).range_spectra
    assert len(spectra) == 2
    for detail in result.details:
        assert len(spectra[detail.name]) == 7
        for method, exceeded in spectra[detail.name].items():
            damage = -np.diff(exceeded) @ (LEVELS[:-1] * LEVELS[1:]) ** 1.5 / 1e12
            assert damage == pytest.approx(detail.damage[method], rel=0.05), method


def test_mode_shapes_are_those_of_a_cantilever():
    structure = build_beam_model(case_of(column(0, 30)))
    shapes = mode_shapes(structure, 12)
    along = 1.8751 * structure.mesh.elevation / 30
    expected = (np.cosh(along) - np.cos(along) - 0.7341 * (np.sinh(along) - np.sin(along))) / 2
    np.testing.assert_allclose(np.linalg.norm(shapes[0].motion[:, 1], axis=1), expected, atol=2e-3)
    twist = next(shape for shape in shapes if shape.mode.description == "torsion")
    assert np.abs(twist.motion).max() < 1e-3


@pytest.mark.slow
def test_a_shell_models_mesh_turns_and_takes_the_colours_of_each_load(report, tmp_path):
    brace = STOCKY["braces"]["a"]
    page = report("scf", written(tmp_path, {"geometry": STOCKY | {"braces": {"<i>a": brace}}}))
    assert_drawn(page, ["Efthymiou, chord side"])
    assert texts(page, ".mesh option")[0] == "<i>a: axial force"

    def picture():
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return page.evaluate("document.querySelector('canvas').toDataURL()")

    first = picture()
    page.locator("canvas").press("ArrowLeft")
    assert picture() != first
    page.locator(".mesh button", has_text="Reset").click()
    assert picture() == first
    page.locator(".mesh select").select_option(index=2)
    assert picture() != first
