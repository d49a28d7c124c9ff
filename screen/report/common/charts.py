"""A matplotlib figure as inline SVG, and the style and helpers that all figures share."""

import io
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, LogLocator, NullFormatter

WIDTH = 8.6  # inches; the page scales every figure to its own width
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
"""Okabe and Ito's colours, which colour-blind readers can tell apart."""
INK, GREY = "#1c2530", "#8a939c"
MUD = "#8c6d46"

_LINES = [(BLUE, "-"), (VERMILION, "--"), (GREEN, "-."), (PURPLE, ":"), (ORANGE, "-"), (SKY, "--")]
_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,  # a name with dollar signs is no formula
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e4e8ec",
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "lines.linewidth": 1.5,
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Chart:
    """`draw` fills an empty figure, `height` inches high, when the page is written."""

    caption: str
    draw: Callable[[Figure], None]
    height: float = 3.2

    def svg(self, key: str) -> Markup:
        """`key` keeps this figure's ids apart from those of the others on its page."""
        text = io.StringIO()
        # From the defaults, so that the user's own matplotlibrc changes nothing.
        with matplotlib.style.context(["default", _STYLE | {"svg.hashsalt": key}]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser sets the text, in its own fonts
            figure = Figure((WIDTH, self.height), layout="constrained")
            self.draw(figure)
            figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
        svg = text.getvalue()
        return Markup(re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :]))


def line_style(index: int) -> dict[str, Any]:
    """Each colour has its dashes too, for printing in grey."""
    colour, dashes = _LINES[index % len(_LINES)]
    return {"color": colour, "linestyle": dashes}


def short(name: str, most: int = 32) -> str:
    """A long name would squeeze the axes out of its figure."""
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"


def legend(figure: Figure, entries: Iterable[tuple[Any, str]], columns: int) -> None:
    """Artists and their labels, below the axes, where they can hide no curve."""
    pairs = list(entries)
    figure.legend([pair[0] for pair in pairs], [pair[1] for pair in pairs], loc="outside lower center", ncols=columns)


class _PlainPowers(Formatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        if 1e-3 <= x <= 1e3:
            return f"{x:g}"
        digit, exponent = f"{x:.0e}".split("e")
        return f"{digit}×" * (digit != "1") + "10" + str(int(exponent)).translate(_SUPERSCRIPTS)


def logarithmic(axes: Axes, which: Literal["x", "y"], low: float, high: float) -> None:
    """A logarithmic axis between limits. Matplotlib's own labels for one need the formulas that are switched off."""
    axes.set(**{f"{which}scale": "log"})
    axes.set(**{f"{which}lim": (low, high)})
    axis = axes.xaxis if which == "x" else axes.yaxis
    if high / low < 500:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(_PlainPowers())
    axis.set_minor_formatter(NullFormatter())
