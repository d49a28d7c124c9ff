"""Every command in the docs runs, in the order of its page, and every link leads somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import DATA

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL = ROOT / "docs/guide/tutorial.md"


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def commands_on(page):
    return re.findall(r"^ *screen (.*)$", page.read_text("utf-8"), re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if commands_on(page) and page != TUTORIAL], ids=name_of)
def test_the_commands_run(cli, tmp_path, page):
    # The files that the docs suppose a reader has.
    shutil.copytree(DATA / "openfast-monopile", tmp_path, dirs_exist_ok=True)
    (tmp_path / "turbine.fst").rename(tmp_path / "model.fst")
    (tmp_path / "site.csv").write_text("Hs,4,6\n1,50,20\n2,10,20\n")
    shutil.copy(DATA / "windio-monopile.yaml", tmp_path / "turbine.yaml")
    (tmp_path / "hindcast.csv").write_text((DATA / "metocean.csv").read_text().replace("Period", "Tp"))
    book = openpyxl.Workbook()
    book.active.title = "annual"
    for row in (["Hs", 4, 6], [1, 50, 20], [2, 10, 20]):
        book.active.append(row)
    book.save(tmp_path / "site.xlsx")
    positions = re.search(r"```csv\n(name.*?)```", (ROOT / "docs/reference/commands.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "positions.csv").write_text(positions[1])
    for line in commands_on(page):
        arguments = shlex.split(line, comments=True)
        if arguments[0] == "validate" and not {"--seeds", "--regular"} & set(arguments):
            arguments += ["--seeds", "2", "--duration", "60"]
        outcome = cli(*arguments)
        assert outcome.status in (0, *[1] * ("--check" in arguments)), f"{line}\n{outcome.err}"
        assert outcome.out


@pytest.mark.slow
def test_the_tutorial_runs(cli, tmp_path):
    """With the first two records of its hindcast, and lives so short that sizing takes few steps."""
    case = re.search(r"```yaml\n(format: 1\n.*?)```", TUTORIAL.read_text("utf-8"), re.DOTALL)[1]
    assert "design_life: 25" in case
    (tmp_path / "jacket.yaml").write_text(case.replace("design_life: 25", "design_life: 1"), "utf-8")
    records = TUTORIAL.with_name("hindcast.csv").read_text("utf-8").splitlines(keepends=True)
    (tmp_path / "hindcast.csv").write_text("".join(records[:3]))
    commands = [shlex.split(line) for line in commands_on(TUTORIAL)]
    assert {"scatter", "run", "strength", "size", "validate"} <= {arguments[0] for arguments in commands}
    for arguments in commands:
        shorter = ["--seeds", "1", "--duration", "60"] if arguments[0] == "validate" else []
        outcome = cli(*arguments, *shorter)
        assert outcome.status == 0, f"{arguments}\n{outcome.err}"
    assert "15 MW jacket" in (tmp_path / "fatigue.html").read_text("utf-8")


def test_the_readme_shows_real_output(cli):
    shown = re.search(r"```\n(OC4 jacket.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]
    assert set(shown.splitlines()) <= set(cli("run", "oc4-jacket").out.splitlines())


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        headings = re.findall(r"^#+ (.*)$", file.read_text("utf-8"), re.MULTILINE) if anchor else []
        assert not anchor or anchor in {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}, (
            anchor
        )
