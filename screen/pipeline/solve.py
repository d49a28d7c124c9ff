"""From a design to the modes, loads and hot spots that a method takes; in NumPy or JAX, as the design is."""

from dataclasses import replace

from screen.details.hot_spots import Selection, gauges_at, hot_spots_at, selected
from screen.methods.method import Solution
from screen.pipeline.prepare import Prepared, Steps
from screen.structure.reduction import reduce_structure
from screen.structure.sizes import Design


def _solved(steps: Steps, design: Design, only: Selection | None) -> Solution:
    spots, wanted = hot_spots_at(steps.laws, design), None
    if only is not None:
        spots, wanted = selected(steps.laws, spots, only)
    modes, responses = reduce_structure(steps.beams, steps.solver, steps.reduction, design, wanted)
    loads = {name: source.at(design, responses[name]) for name, source in steps.sources.items()}
    return Solution(modes, loads, spots)


def solve(prepared: Prepared) -> Solution:
    """At the case's own design."""
    return _solved(prepared.steps, prepared.structure.design, None)


def solve_at(steps: Steps, design: Design, only: Selection | None = None) -> Solution:
    """At any design, for all details or `only` some."""
    gauges = gauges_at(steps.laws.laws, steps.laws.listed_gauges, design)
    return _solved(replace(steps, reduction=steps.reduction.with_gauges(gauges)), design, only)
