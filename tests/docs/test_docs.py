"""The case-file reference stays complete, and its examples run."""

import re
from pathlib import Path

import pytest

import screen
from tests.helpers import schema_keys

REFERENCE = (Path(__file__).parents[2] / "docs/reference/case-file.md").read_text("utf-8")
CASES = re.findall(r"```yaml\n(format: 1\n.*?)```", REFERENCE, re.DOTALL)


@pytest.mark.parametrize("text", CASES, ids=range(len(CASES)))
def test_example_runs(text, tmp_path):
    (tmp_path / "case.yaml").write_text(text, "utf-8")
    result = screen.run(screen.load_case(tmp_path / "case.yaml"))
    assert 0.1 < result.frequencies_hz[0] < 1
    assert result.details[0].damage > 0


def test_every_key_is_described():
    assert len(CASES) >= 3
    assert {key for _, key in schema_keys() if f"`{key}`" not in REFERENCE} == set()
