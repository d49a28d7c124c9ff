"""The Campbell diagram."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from screen.report.common.charts import BLUE, GREEN, GREY, INK, VERMILION, Chart, legend, short
from screen.report.common.tables import Table
from screen.studies.campbell import Band
from screen.studies.modes import ModesResult

KIND_STYLES = {"global": (BLUE, "-", "o"), "local": (VERMILION, "--", "s"), "rigid": (GREEN, ":", "^")}
"""Colour, dashes and marker."""


def campbell_chart(bands: Sequence[Band], panels: Mapping[str, Sequence[tuple[float, str]]]) -> Chart:
    """One panel for each title, with the frequency (Hz) and the kind of each of its modes."""
    slowest, fastest = bands[0].slowest_rpm, bands[0].fastest_rpm
    speeds = np.array([0, 1.12 * fastest])
    top = 1.1 * max(bands[-1].highest_hz, *(modes[0][0] for modes in panels.values()))

    def draw(figure: Figure) -> None:
        entries = {}
        row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (title, modes) in zip(row, panels.items(), strict=True):
            entries["operating range"] = axes.axvspan(slowest, fastest, color="#e9edf1", zorder=0)
            for band in bands:
                line = band.harmonic * speeds / 60
                spread = band.highest_hz / (band.harmonic * fastest / 60) - 1
                axes.fill_between(speeds, line * (1 - spread), line * (1 + spread), color=GREY, alpha=0.35, linewidth=0)
                axes.plot(speeds, line, color=INK, linewidth=0.7)
                label = (speeds[1], min(line[1], top))
                axes.annotate(f"{band.harmonic}P", label, (3, 0), textcoords="offset points", va="center")
            for frequency, kind in (mode for mode in modes if mode[0] < top):
                colour, dashes, _ = KIND_STYLES[kind]
                entries[f"{kind} mode"] = axes.axhline(frequency, color=colour, linestyle=dashes, linewidth=1.1)
                if crossings := [band.crossing_rpm(frequency) for band in bands if band.holds(frequency)]:
                    (entries["resonance"],) = axes.plot(
                        crossings, [frequency] * len(crossings), "o", color=INK, markersize=4
                    )
            axes.set(title=short(title), xlabel="Rotor speed, rpm", xlim=tuple(speeds), ylim=(0, top))
            axes.grid(False)
        row[0].set_ylabel("Frequency, Hz")
        legend(figure, ((artist, name) for name, artist in entries.items()), 4)

    caption = (
        "The rotor's harmonics, widened by the variation of its speed, across the natural frequencies. "
        "A crossing shows where resonance can occur, not how strong it is."
    )
    return Chart(caption, draw, 4.6)


def bands_table(result: ModesResult) -> Table:
    rows = [
        [
            f"{band.harmonic}P",
            f"{band.lowest_hz:.3f}",
            f"{band.highest_hz:.3f}",
            ", ".join(str(number) for number, f in enumerate(result.frequencies_hz, 1) if band.holds(f)) or "none",
        ]
        for band in result.bands
    ]
    return Table("Harmonic bands", ["Band", ">From, Hz", ">To, Hz", "Listed modes in it"], rows)
