"""How a floating hull moves in waves, and how hard its lines pull."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from screen.report.common.charts import Chart, legend, line_style, short
from screen.structure.floating.hydrostatics import MOTIONS
from screen.studies.explanation.report_curves import MotionTransfer
from screen.studies.hull_results import TO_UNITS, HullResult
from screen.studies.sea_results import SeaStateResult

MOST_LINES = 6
MARKERS = "os^vDP"


def motion_chart(transfer: MotionTransfer) -> Chart:
    def draw(figure: Figure) -> None:
        moving, turning = figure.subplots(1, 2, sharex=True)
        amplitude, entries = TO_UNITS[:, None] * transfer.amplitude, []
        for index, name in enumerate(MOTIONS):
            if amplitude[index].max() > 1e-3 * amplitude.max():
                axes = moving if index < 3 else turning
                (line,) = axes.plot(1 / transfer.frequency, amplitude[index], **line_style(index))
                entries.append((line, name))
        moving.set(xlabel="Wave period, s", ylabel="m per m of wave amplitude", xlim=(0, None), ylim=(0, None))
        turning.set(xlabel="Wave period, s", ylabel="Degrees per m of wave amplitude", ylim=(0, None))
        legend(figure, entries, 6)

    caption = (
        f"The hull's motion in regular waves that travel towards {transfer.direction_deg:g}°. The height of each peak "
        f"depends on the drag, which is that of the most common sea state, with Hs {transfer.hs:.3g} m."
    )
    return Chart(caption, draw)


def tension_chart(hull: HullResult, seas: Sequence[SeaStateResult]) -> Chart:
    lines = sorted(hull.tensions, key=lambda line: -max(line.deviations))[:MOST_LINES]

    def draw(figure: Figure) -> None:
        mean, deviation = figure.subplots(1, 2)
        hs, entries = [sea.hs for sea in seas], []
        has_wind = seas[0].wind_speed is not None
        causes = [sea.wind_speed for sea in seas] if has_wind else hs
        for index, line in enumerate(lines):
            style = line_style(index) | {"linestyle": "", "marker": MARKERS[index], "markersize": 4, "mfc": "none"}
            mean.plot(causes, np.array(line.means) / 1000, **style)
            (points,) = deviation.plot(hs, np.array(line.deviations) / 1000, **style)
            entries.append((points, short(line.name)))
        mean.set(xlabel="Wind speed, m/s" if has_wind else "Hs, m", ylabel="Mean tension, kN")
        mean.set(xlim=(0, None), ylim=(0, 1.1 * max(max(line.means) for line in lines) / 1000))
        deviation.set(xlabel="Hs, m", ylabel="Standard deviation, kN", xlim=(0, None), ylim=(0, None))
        legend(figure, entries, MOST_LINES)

    caption = (
        "The tension at the fairleads in each sea state, from its worst direction. The lines have no inertia and no "
        "drag here, and slow drift is left out, so the true tension varies more."
    )
    return Chart(caption, draw)
