"""The figures of the marine-growth study."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from screen.report.common.charts import GREY, INK, Chart, legend, line_style, logarithmic, short
from screen.report.growth.tables import MIXED_BELOW, fouled_scenarios
from screen.report.modes.campbell_chart import KIND_STYLES, campbell_chart
from screen.studies.growth.results import GroupLife, GrowthResult

MOST_PLACES = 3
MOST_GROUPS = 24


def _sweep(result: GrowthResult) -> dict[float, int]:
    """The places of the scenarios of one thickness and both effects, by rising thickness in mm."""
    found = {
        1000 * scenario.uniform_thickness: index
        for index, scenario in enumerate(result.scenarios)
        if scenario.uniform_thickness is not None and scenario.effect == "both"
    }
    return dict(sorted(found.items()))


def _largest_change(group: GroupLife) -> float:
    return max((abs(np.log(ratio)) for ratio in group.life_ratios if ratio), default=0.0)


def growth_campbell_chart(result: GrowthResult) -> Chart:
    """The clean structure beside the scenario that lowers the frequencies most."""
    panels = {"Clean": [(mode.clean_frequency_hz, mode.kind) for mode in result.modes]}
    if fouled := fouled_scenarios(result):
        index = min(fouled, key=lambda index: sum(mode.changes[index] for mode in result.modes))
        panels[f"With {result.scenarios[index].name}"] = [(m.frequencies_hz[index], m.kind) for m in result.modes]
    return campbell_chart(result.bands, panels)


def frequency_chart(result: GrowthResult) -> Chart:
    names, sweep = [short(scenario.name, 20) for scenario in result.scenarios], list(_sweep(result).values())

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        entries: dict[str, Artist] = {}
        for mode in result.modes:
            colour, dashes, marker = KIND_STYLES[mode.kind]
            frequencies, mixed = np.array(mode.frequencies_hz), np.array(mode.similarities) < MIXED_BELOW
            axes.plot(sweep, frequencies[sweep], color=colour, linestyle=dashes, linewidth=0.9)
            for chosen, face, words in ((~mixed, colour, ""), (mixed, "white", ", mixed shape")):
                if chosen.any():
                    (entries[mode.kind + words],) = axes.plot(
                        np.flatnonzero(chosen), frequencies[chosen], marker, color=colour, mfc=face, markersize=4
                    )
        for band in result.bands:
            middle = band.harmonic * band.fastest_rpm / 60
            entries["harmonic at full speed"] = axes.axhspan(
                2 * middle - band.highest_hz, band.highest_hz, color=GREY, alpha=0.35, linewidth=0, zorder=0
            )
            axes.text(1.005, middle, f"{band.harmonic}P", transform=axes.get_yaxis_transform(), va="center")
        axes.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
        axes.set(ylabel="Frequency, Hz", xlim=(-0.5, len(names) - 0.5), ylim=(0, None))
        axes.grid(False, axis="y")
        legend(figure, ((entries[name], name) for name in sorted(entries)), 5)

    return Chart("Each mode, followed by its shape. Lines join the scenarios that differ only in thickness.", draw, 5.4)


def sweep_charts(result: GrowthResult) -> list[Chart]:
    """Life against thickness, where there are two thicknesses or more."""
    sweep = _sweep(result)
    groups = [group for group in result.groups if all(group.life_years[index] for index in sweep.values())]
    if len(sweep) < 2 or not groups:
        return []
    changing = list(dict.fromkeys(g.location for g in sorted(groups, key=_largest_change, reverse=True)))[:MOST_PLACES]
    weakest = min(groups, key=lambda group: min(filter(None, group.life_years)))
    groups = [group for group in groups if group.location in (*changing, weakest.location)]
    places = list(dict.fromkeys(group.location for group in groups))
    types = sorted({group.joint_type for group in groups})

    def draw(figure: Figure) -> None:
        panels = dict(zip(places, figure.subplots(1, len(places), sharey=True, squeeze=False)[0], strict=True))
        lives = np.array([[group.life_years[index] for index in sweep.values()] for group in groups], float)
        entries = {}
        for group, row in zip(groups, lives, strict=True):
            style = line_style(types.index(group.joint_type))
            (entries[group.joint_type],) = panels[group.location].plot(list(sweep), row, marker="o", ms=3, **style)
        for place, axes in panels.items():
            axes.set(title=place.capitalize(), xlabel="Thickness, mm")
            logarithmic(axes, "y", lives.min() / 1.6, lives.max() * 1.6)
        panels[places[0]].set_ylabel("Life, years")
        legend(figure, ((entries[name], name) for name in types), 6)

    return [Chart("The shortest life of each type, where growth changes it most and where it is shortest.", draw)]


def life_ratio_charts(result: GrowthResult) -> list[Chart]:
    """Every scenario with growth against the groups that change most."""
    columns = fouled_scenarios(result)
    changing = sorted((g for g in result.groups if all(g.life_ratios)), key=_largest_change, reverse=True)
    groups = [group for group in result.groups if group in changing[:MOST_GROUPS]]
    if not columns or not groups:
        return []

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        ratios = np.array([[group.life_ratios[index] for index in columns] for group in groups], float)
        reach = max(np.abs(np.log(ratios)).max(), np.log(2))
        axes.pcolormesh(np.log(ratios), cmap="RdBu", norm=Normalize(-reach, reach), edgecolors="white", linewidth=0.5)
        for (row, column), ratio in np.ndenumerate(ratios):
            colour = "white" if abs(np.log(ratio)) > 0.6 * reach else INK
            text = f"{ratio:.2f}" if ratio >= 0.01 else "<0.01"
            axes.text(column + 0.5, row + 0.5, text, color=colour, ha="center", va="center", fontsize=7)
        names = [short(result.scenarios[index].name, 20) for index in columns]
        axes.set_xticks(np.arange(len(columns)) + 0.5, names, rotation=35, ha="right", rotation_mode="anchor")
        axes.set_yticks(np.arange(len(groups)) + 0.5, [f"{group.location}, {group.joint_type}" for group in groups])
        axes.set_title("Life over clean life")
        axes.grid(False)

    caption = "The shortest life of each type and place, over that of the clean structure: red is shorter, blue longer."
    caption += f" These {len(groups)} change most." * (len(changing) > len(groups))
    return [Chart(caption, draw, 1.5 + 0.21 * len(groups))]
