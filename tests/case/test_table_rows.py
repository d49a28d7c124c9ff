"""The short cut through long tables must read exactly what the YAML parser would."""

import pytest

from screen.case.text import yaml_text
from screen.case.text.table_rows import FEWEST_ROWS, with_rows_taken_out
from screen.errors import InputError

ROWS = "".join(f"  - {{hs: {number / 8}, tp: {number}, probability: 1e-3}}\n" for number in range(FEWEST_ROWS))


def outcome(text):
    try:
        return repr(yaml_text.parse_yaml(text, "case"))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "text",
    [
        f"seas:\n{ROWS}",
        f"seas:\n{ROWS}".replace("\n", "\r\n"),
        f"seas:\n{ROWS}  - {{hs: -0.0, tp: 1.5E+02}}  # note\n  - {{hs: 010, tp: 1_0}}\n  - {{null: 1, true: 2}}\n",
        f"seas: &all\n{ROWS}again: *all\n",
        f"text: |\n{ROWS}",
        f'text: "\n{ROWS}  "\n',
        f"text: words\n{ROWS}",
        f"seas: [\n{ROWS}  ]\n",
        f"seas:\n{ROWS}  - {{hs: 1, hs: 2}}\n",
        f"seas:\n{ROWS}  - {{hs: 1,5}}\n",
        f"seas:\n{ROWS}    7\n",
        f"seas:\n{ROWS}    : 7\n",
        f"seas:\n{ROWS}  - {{hs: 1}}: 2\n",
        f"seas:\n{ROWS}bad: [1,05]\n",
        f"seas:\n{ROWS}own: !table-row 0\n",
        f"%YAML 1.1\n---\nseas:\n{ROWS}",
    ],
    ids=lambda text: text.replace(ROWS, "…")[:60],
)
@pytest.mark.filterwarnings("ignore")
def test_values_and_messages_are_the_parsers(monkeypatch, text):
    found = outcome(text)
    monkeypatch.setattr(yaml_text, "with_rows_taken_out", lambda text: (text, []))
    assert found == outcome(text)


def test_a_long_table_takes_the_short_cut():
    shortened, rows = with_rows_taken_out(f"seas:\n{ROWS}")
    assert "hs" not in shortened
    assert yaml_text._by_short_cut(f"seas:\n{ROWS}", "case") == {"seas": rows}
