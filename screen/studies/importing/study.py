"""Reads a model, adds what no such model holds, and checks the result as a case."""

import os
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from screen.case.caveats import STAND_IN_SEA
from screen.case.schema.case import Case
from screen.case.schema.site import Wind
from screen.case.text.document import Document, parse_yaml
from screen.constants import STANDARD_AIR
from screen.errors import InputError
from screen.readers.draft import Draft
from screen.readers.openfast.model import read_openfast
from screen.readers.windio.model import read_windio
from screen.studies.importing.text import commented_case
from screen.studies.importing.turbine import turbine_block
from screen.studies.load_case import open_document

_SEA_WITHOUT_WIND = "hogben-north-sea"
_SEA_WITH_WIND = "k13"
_SHALLOWEST = 10.0  # m; its highest sea state must not exceed the depth
_ORDER = ("material", "sections", "monopile", "hull", "nodes", "members", "supports", "rigid_links", "tower", "masses")


@dataclass(frozen=True)
class ImportResult:
    name: str
    kind: str
    """OpenFAST, SubDyn or windIO."""
    files: list[str]
    """The input files of the model that bear on the case."""
    assumed: list[str]
    left_out: list[str]
    warnings: list[str]
    """What must be replaced or added before a result means anything."""
    case: Case = field(repr=False)
    text: str = field(repr=False)
    """The commented case file."""


def _add_wind(draft: Draft, wind: dict[str, Any]) -> None:
    draft.site["wind"] = {"turbulence": Wind().turbulence, "shear": Wind().shear, "air_density": STANDARD_AIR} | wind
    draft.comments["site.wind"] = "CHECK against the site"
    if "air_density" not in wind:
        draft.assumed.append(f"The air has {STANDARD_AIR:g} kg/m³, since the model gives no density.")
    origin = "the class that the turbine is designed for" if "turbulence" in wind else "an assumed class"
    draft.warn(
        "assumed-wind",
        f"The wind blows along the waves, with a shear exponent of {draft.site['wind']['shear']:g} and the turbulence "
        f"of IEC class {draft.site['wind']['turbulence']}, {origin}. Check site.wind.",
    )


def _add_sea(draft: Draft) -> None:
    if draft.site["water_depth"] < _SHALLOWEST:
        draft.warn(
            "no-sea",
            "The model holds no scatter diagram, and 'screen run' needs one. Add site.sea_states.",
            {"site.sea_states": None},
        )
        return
    name = _SEA_WITH_WIND if draft.turbine else _SEA_WITHOUT_WIND
    draft.site["sea_states"] = name
    draft.comments["site.sea_states"] = "REPLACE: a stand-in, not this site's"
    content = "table of wind and waves" if draft.turbine else "diagram"
    draft.warn(
        STAND_IN_SEA,
        f"The sea states are a stand-in, the bundled {name} {content} from one direction, for the model "
        "holds no scatter diagram. Replace site.sea_states with the site's.",
        {"site.sea_states": name},
        blocks_pass=True,
    )
    if draft.turbine:
        _add_wind(draft, draft.turbine.wind)


def _add_screening(draft: Draft) -> dict[str, Any]:
    """Adds the sea and the damping, and returns the ``fatigue`` block, whose values are the case file's defaults."""
    if not draft.site:
        draft.warn(
            "no-water",
            "The model has no water, so only 'screen modes' applies. For fatigue, add a site.",
            {"site": None},
        )
        return {}
    _add_sea(draft)
    life = draft.design_life or 20
    draft.structure["damping_ratio"] = 0.01
    dampers = "soil, but not the rotor's" if draft.turbine else "soil and rotor"
    draft.comments |= {
        "structure.damping_ratio": f"CHECK: in every mode; include that of {dampers}",
        "fatigue": "CHECK against the design basis",
        "fatigue.design_life": "years",
        "fatigue.environments": "seawater-cp for a coating that lasts",
    }
    draft.warn(
        "assumed-settings",
        f"Damping and fatigue settings are assumed: 1 % of critical, {'' if draft.design_life else f'{life} years, '}"
        "a design fatigue factor of 3, DNV curves D and T, and free corrosion in the splash zone. "
        "Check structure.damping_ratio and fatigue.",
    )
    draft.assumed.append("Cans of a pile or a tower have girth welds at their ends, and at most 5 m apart.")
    return {
        "design_life": life,
        "design_fatigue_factor": 3,
        "environments": {"splash": "free-corrosion"},
        "girth_welds": {"curve": "dnv-2016/D"},
    }


def _as_case(draft: Draft, source: Path) -> ImportResult:
    turbine = turbine_block(draft)
    fatigue = _add_screening(draft)
    if draft.turbine and "wind" not in draft.site and (density := draft.turbine.wind.get("air_density")):
        draft.left_out.append(f"The air's {density:g} kg/m³, which site.wind takes once there are seas with wind.")
    blocks = {
        "structure": {key: draft.structure[key] for key in _ORDER if key in draft.structure} | draft.structure,
        "hydrodynamics": draft.hydrodynamics,
        "marine_growth": draft.marine_growth,
        "site": draft.site,
        "fatigue": fatigue,
        "turbine": turbine,  # last, for its tables are long
    }
    assumed, left_out, warnings = (list(dict.fromkeys(r)) for r in (draft.assumed, draft.left_out, draft.warnings))
    warned_of = " ".join(doubt.note for doubt in draft.caveats.values())
    lesser = [*assumed, *(f"Left out: {remark}" for remark in left_out)]
    assumptions = [remark for remark in lesser if remark not in warned_of]
    title = f"Imported from the {draft.kind} model {source.name}."
    text = commented_case(title, draft.name, draft.caveats, assumptions, blocks, draft.comments)
    data = parse_yaml(text, str(source))
    # With no text, a refusal names the case path and not a line of a file that was never written.
    open_document(Document(f"{source}: as a case", "", data))
    case = open_document(Document(f"{source.name}, imported", text, data))
    return ImportResult(case.name, draft.kind, list(map(str, draft.files)), assumed, left_out, warnings, case, text)


def import_case(path: str | os.PathLike[str], water_depth: float | None = None) -> ImportResult:
    """A case from an OpenFAST .fst file, a SubDyn file or a windIO turbine file. Nothing is written.

    `water_depth` (m) is for windIO, whose version 2 has none. What would change the answer and cannot
    be represented raises `InputError`.
    """
    source = Path(path)
    if water_depth is not None and not 1 <= water_depth <= 1000:
        raise InputError(f"--water-depth {water_depth:g}: lies outside 1 to 1000 m. Give it as a positive number.")
    if source.suffix.lower() in (".yaml", ".yml"):
        draft = read_windio(source, water_depth)
    elif water_depth is None:
        draft = read_openfast(source)
    else:
        raise InputError(f"{source}: --water-depth is for windIO files only. Leave it out.")

    if draft.turbine is None:
        return _as_case(draft, source)
    try:
        return _as_case(deepcopy(draft), source)
    except InputError as refusal:
        # A turbine that fits no case must not cost the user the structure. A fault of the structure is raised again.
        cause = str(refusal).removeprefix(f"{source}: as a case: ").rstrip(".")
        draft.warn_of_no_turbine(f"a case refuses the model's ({cause})")
        return _as_case(replace(draft, turbine=None), source)
