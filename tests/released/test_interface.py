"""What the release offered to scripts is still there. Additions pass; a removal or a new name fails."""

import json
import shutil

import pytest

from tests.helpers import DATA
from tests.released.record import FORMAT_1, INTERFACE, RUNS, interface, json_keys

SLOW = ("gradient", "size", "growth")


def test_the_released_names_arguments_and_flags_remain():
    present = set(interface())
    assert [line for line in INTERFACE.read_text("utf-8").splitlines() if line not in present] == []


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow) if name in SLOW else name for name in RUNS]
)
def test_the_released_json_keys_remain(cli, tmp_path, monkeypatch, name):
    # Some commands write files, so they run in a copy.
    shutil.copytree(DATA, tmp_path / "data")
    monkeypatch.chdir(tmp_path / "data" / FORMAT_1.name)
    released = json.loads((FORMAT_1 / "results" / f"{name}.json").read_text("utf-8"))
    result = cli(*RUNS[name].split(), "--json").json
    assert sorted(json_keys(released) - json_keys(result)) == []
    assert result["format"] == released["format"]
