"""Look-up of the bundled data by name: examples, scatter diagrams and S-N curves."""

import csv
from collections.abc import Iterable
from functools import cache
from math import log10
from pathlib import Path

from screen.case.johannessen import johannessen_sea_states
from screen.case.joint_file.schema import Joint
from screen.case.schema.case import Case, Sourced, document_of, file_seas
from screen.case.schema.fatigue import Curve
from screen.case.schema.growth import GrowthProfile, GrowthZone
from screen.case.schema.sea_states import MetoceanFile, ScatterDiagram, SeaState, SeaStateList
from screen.case.schema.site import Wind
from screen.case.text.document import Document, read_document
from screen.case.text.messages import validated
from screen.constants import DATA
from screen.errors import InputError, suggest

JOHANNESSEN = ("johannessen", "johannessen-mean")
EDITIONS = ("dnv-2012", "dnv-2014", "dnv-2016", "dnv-2024")
ENVIRONMENTS = ("air", "seawater-cp", "free-corrosion")
EUROCODE_CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)


def examples() -> dict[str, str]:
    """The name of each bundled example, and the first line of its comment."""
    paths = sorted((DATA / "examples").glob("*.yaml"))
    return {path.stem: path.read_text("utf-8").splitlines()[0].lstrip("# ") for path in paths}


def example_path(name: str) -> Path:
    if name not in examples():
        raise InputError(f"{name}: no such example. {suggest(name, examples())}")
    return DATA / "examples" / f"{name}.yaml"


def _bundled(case: Sourced, folder: str, name: str, path: str, others: Iterable[str] = ()) -> Document:
    files = {file.stem: file for file in sorted((DATA / folder).glob("*.yaml"))}
    if name not in files:
        raise document_of(case).error(path, f"no bundled table is named '{name}'. {suggest(name, [*files, *others])}")
    return _read_bundled(files[name])


@cache
def _read_bundled(file: Path) -> Document:
    return read_document(file, file.stem)


def sea_states(case: Case) -> list[SeaState]:
    """The sea states of a case as a list, in whichever form they were given."""
    given = case.site.sea_states if case.site else None
    if case.site and isinstance(given, str) and given in JOHANNESSEN:
        if case.turbine is None:
            raise document_of(case).error("site.sea_states", f"'{given}' needs the hub's height. Add a turbine.")
        shear = (case.site.wind or Wind()).shear
        return johannessen_sea_states(case.turbine.hub_height, shear, spread=given == "johannessen")
    if isinstance(given, MetoceanFile):
        return file_seas(case).sea_states
    if isinstance(given, str) and Path(given).suffix:
        raise document_of(case).error("site.sea_states", f"'{given}' is no bundled table. Write {{file: {given}}}.")
    if isinstance(given, str):
        return bundled_sea_states(case, given, "site.sea_states", JOHANNESSEN)
    return given.sea_states() if isinstance(given, ScatterDiagram) else given or []


def bundled_sea_states(case: Sourced, name: str, path: str, others: Iterable[str] = ()) -> list[SeaState]:
    document = _bundled(case, "scatter", name, path, others)
    if "sea_states" in document.data:
        return validated(SeaStateList, document).sea_states
    return validated(ScatterDiagram, document).sea_states()


def growth_profile(case: Case, name: str, path: str) -> list[GrowthZone]:
    """The zones of a bundled profile, named in capitals or not, down to the case's seabed."""
    zones = validated(GrowthProfile, _bundled(case, "growth", name.lower(), path)).zones
    seabed = -case.site.water_depth if case.site else zones[-1].bottom
    return [zone.model_copy(update={"bottom": max(zone.bottom, seabed)}) for zone in zones if zone.top > seabed]


@cache
def _dnv_curves() -> dict[str, Curve]:
    lines = (DATA / "dnv_curves.csv").read_text("utf-8").splitlines()
    curves = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        years, name, environment = row.pop("editions"), row.pop("class"), row.pop("environment")
        curve = Curve.model_validate({key: float(value) for key, value in row.items() if value})
        curves.update({f"dnv-{year}/{name}/{environment}": curve for year in years.split()})
    return curves


def _eurocode_curve(category: int) -> Curve:
    """EN 1993-1-9:2005, direct stress, with the size effect of transverse butt welds."""
    return Curve(
        m1=3.0, log_a1=log10(2e6 * category**3), m2=5.0, knee_cycles=5e6, cutoff_cycles=1e8, thickness_exponent=0.2
    )


def named_curve(case: Case | Joint, name: str, environment: str, path: str) -> tuple[str, Curve]:
    """The full name and the constants of a curve. `environment` completes a DNV name that lacks one."""
    if name in case.fatigue.curves:
        return name, case.fatigue.curves[name]
    eurocode = {f"eurocode/{category}": category for category in EUROCODE_CATEGORIES}
    if name in eurocode:
        return name, _eurocode_curve(eurocode[name])
    for full in (name, f"{name}/{environment}"):
        if full in _dnv_curves():
            return full, _dnv_curves()[full]
    raise document_of(case).error(
        path,
        f"no S-N curve is named '{name}'. Write EDITION/CLASS or EDITION/CLASS/ENVIRONMENT "
        f"(editions {', '.join(EDITIONS)}; environments {', '.join(ENVIRONMENTS)}), such as dnv-2016/D/air; "
        "or eurocode/CATEGORY, such as eurocode/90; or a name from fatigue.curves.",
    )
