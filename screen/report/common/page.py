"""One self-contained HTML page: a verdict, sections of parts, and the closing that every report shares."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import sha256
from importlib.resources import files
from typing import Literal

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from screen import __version__
from screen.case.caveats import blocked_in_words, blocking_caveats
from screen.case.schema.case import Case, Sourced, document_of
from screen.errors import abridge
from screen.report.common.charts import Chart
from screen.report.common.mesh_viewer import MeshViewer
from screen.report.common.tables import Table
from screen.report.common.viewer import Viewer

Part = Table | Chart | Viewer | MeshViewer | str
"""A string is a note. All text is escaped, so names from a case can go anywhere."""


@dataclass(frozen=True)
class Verdict:
    text: str
    outcome: Literal["pass", "fail", "neutral"] = "neutral"
    facts: Mapping[str, str] = field(default_factory=dict)
    """A few headline figures, by their labels."""

    def for_case(self, case: Case) -> "Verdict":
        """No longer a pass if one of the case's caveats blocks that."""
        names = blocking_caveats(case)
        outcome = "neutral" if names and self.outcome == "pass" else self.outcome
        return Verdict(self.text + blocked_in_words(names), outcome, self.facts)


@dataclass(frozen=True)
class Section:
    """Left out of the page if it has no parts. So is a table with no rows."""

    title: str
    parts: Sequence[Part]


@dataclass(frozen=True)
class Closing:
    case: Sourced
    warnings: Sequence[str]
    conventions: Mapping[str, str]
    not_checked: Mapping[str, Sequence[str]]
    """Each thing left out, or reason for it, with the places that it concerns."""


@dataclass(frozen=True)
class Page:
    title: str
    verdict: Verdict
    sections: Sequence[Section]
    closing: Closing

    def html(self) -> str:
        environment = Environment(
            loader=PackageLoader("screen.report", "assets"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.tests |= {
            "table": lambda part: isinstance(part, Table),
            "chart": lambda part: isinstance(part, Chart),
            "viewer": lambda part: isinstance(part, Viewer),
            "mesh": lambda part: isinstance(part, MeshViewer),
        }
        environment.filters["abridge"] = abridge
        document = document_of(self.closing.case)
        script = _asset("tables.js") + _asset("viewer.js") + _asset("mesh.js")
        return environment.get_template("page.html").render(
            page=self,
            sections=[section for section in self.sections if section.parts],
            document=document,
            overrides={path: json.dumps(v, ensure_ascii=False, default=str) for path, v in document.overrides.items()},
            version=__version__,
            today=date.today().isoformat(),
            style=_asset("page.css"),
            script=script,
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        )


def _asset(name: str) -> Markup:
    return Markup((files("screen.report") / "assets" / name).read_text("utf-8"))
