"""Fixtures. Plain functions and sample cases are in helpers.py."""

import json
import sys
from typing import NamedTuple

import pytest
from jaxtyping import install_import_hook

# From here on every call of a numerical function checks the named axes in its signature.
# Numba cannot compile a checked function, so its loops stand in modules of their own.
NUMERICAL = [
    "screen.arrays",
    "screen.structure",
    "screen.loads",
    "screen.details",
    "screen.methods",
    "screen.pipeline",
    "screen.environment.seas",
    "screen.environment.spectra",
    "screen.environment.waves",
    "screen.environment.binning",
    "screen.environment.exceedance",
    "screen.fatigue.curves",
    "screen.fatigue.estimators",
    "screen.fatigue.wide_band",
    "screen.fatigue.rainflow",
    "screen.studies.sizing",
    "screen.studies.joint.rates",
    "screen.studies.explanation.mode_kinds",
]
install_import_hook(NUMERICAL, "beartype.beartype")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path_factory):
    """No test reads or fills the user's store of finished pieces."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path):
    """Runs the command in this process, in an empty folder."""
    from screen.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["screen", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return Outcome(stopped.value.code or 0, *capsys.readouterr())

    return run
