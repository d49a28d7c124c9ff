"""A case's strength checks: what is prepared once, and their utilisations at any design."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from jaxtyping import Float, Int

from screen.arrays import Array, Scalar, namespace, pytree, take, untraced
from screen.case.schema.case import Case, document_of
from screen.case.schema.site import Wind
from screen.case.schema.turbine import TOWER_DRAG
from screen.loads.morison.points import points_up_to, unit_loads_at
from screen.loads.morison.strips import prepare_hydrodynamics
from screen.loads.rotor.tower import tower_of, tower_unit_loads
from screen.structure.beams import Beams, weight_of
from screen.structure.model import BeamModel
from screen.structure.sizes import Design
from screen.structure.sparse import SparseSolver
from screen.structure.topology import Topology, find_topology
from screen.ultimate.checks import CheckGroup, CheckLaw, Loaded
from screen.ultimate.joint_checks import find_joint_checks
from screen.ultimate.load_cases import DesignLoads, LoadCases
from screen.ultimate.situations import Passage, Situations, lasting_loads, passages_of
from screen.ultimate.stability import FrameLaw, Shapes, buckled_shapes, critical_shares, further_sway
from screen.ultimate.statics import Loading, Statics, statics_at, to_end_loads
from screen.ultimate.tube_checks import find_tube_checks


@dataclass(frozen=True, eq=False)
class Envelope:
    """The largest utilisations. A *row* is one way in which one check can fail, in the order of the groups."""

    by_passage: Float[np.ndarray, "rows passages"]
    phase: Int[np.ndarray, "rows passages"]  # at which each is reached
    shapes: Shapes

    @property
    def utilisation(self) -> Float[np.ndarray, "rows"]:
        return self.by_passage.max(axis=1)

    def governing(self, row: int) -> tuple[int, int]:
        """The passage and the phase. Of mirror images the first is taken, so that rounding does not decide."""
        passage = int(np.argmax(self.by_passage[row] >= (1 - 1e-9) * self.by_passage[row].max()))
        return passage, int(self.phase[row, passage])


@pytree
class StrengthModel:
    beams: Beams
    solver: SparseSolver
    loading: Loading
    laws: tuple[CheckLaw, ...]  # those of the groups
    structure: BeamModel = untraced()
    topology: Topology = untraced()
    load_cases: list[DesignLoads] = untraced()
    passages: list[Passage] = untraced()
    groups: list[CheckGroup] = untraced()
    warnings: list[str] = untraced()

    def statics(self, design: Design, first_frequency: Scalar) -> Statics:
        return statics_at(self.beams, self.solver, self.loading, design, first_frequency)

    def utilisations(
        self, statics: Statics, shapes: Shapes, batches: Iterable[Situations]
    ) -> Iterator[Float[Array, "rows situations"]]:
        """For each batch of situations in turn."""
        weight = statics.under_weight()
        shares = critical_shares(statics, weight, shapes)
        sway = further_sway(statics, shares)
        for situations in batches:
            forces = statics.factored(weight, statics.under_environment(situations), situations)
            loaded = Loaded(
                forces, situations.wave_head, take(shares, situations.lasting), take(sway, situations.lasting)
            )
            by_group = [law.utilisation(statics.design, loaded) for law in self.laws]
            yield namespace(forces).concatenate([each.reshape(-1, each.shape[2]) for each in by_group])

    def envelope(self, statics: Statics) -> Envelope:
        """Over every situation, in NumPy."""
        shapes = buckled_shapes(statics, statics.under_weight())
        largest, phases = [], []
        for utilisation in self.utilisations(statics, shapes, (passage.situations for passage in self.passages)):
            largest.append(utilisation.max(axis=1))
            phases.append(utilisation.argmax(axis=1))
        return Envelope(np.transpose(largest), np.transpose(phases), shapes)


def _fully_corroded(case: Case) -> Case:
    """The storm may come at the end of the life, so the whole allowance is taken off the walls that are checked."""
    if case.structure.corrosion is None:
        return case
    corrosion = case.structure.corrosion.model_copy(update={"fraction": 1.0})
    return case.model_copy(update={"structure": case.structure.model_copy(update={"corrosion": corrosion})})


def _loading(case: Case, structure: BeamModel, load_cases: list[DesignLoads]) -> Loading:
    assert case.strength is not None
    strength, mesh = case.strength, structure.mesh
    hydrodynamics = from_water = None
    if any(loads.wave or loads.current for loads in load_cases):
        points = points_up_to(case, mesh, max(loads.wave.crest if loads.wave else 0.0 for loads in load_cases))
        hydrodynamics = prepare_hydrodynamics(case, mesh, structure.paths, points)
        from_water = to_end_loads(unit_loads_at(mesh, points), len(mesh.length))
    tower = tower_of(case, structure)
    air_density = ((case.site and case.site.wind) or Wind()).air_density
    drag_coefficient = case.turbine.tower_drag if case.turbine else TOWER_DRAG
    return Loading(
        hydrodynamics=hydrodynamics,
        from_water=from_water,
        tower=tower,
        from_air=to_end_loads(tower_unit_loads(structure, tower), len(mesh.length)),
        wind_pressure=strength.gust_factor * air_density / 2 * drag_coefficient,
        weight=weight_of(mesh),
        weight_factors=np.array([strength.load_factors.weight, strength.load_factors.favourable_weight], float),
        given_amplification=strength.dynamic_amplification,
        lasting=lasting_loads(mesh, load_cases),
    )


def prepare_strength(case: Case, structure: BeamModel) -> StrengthModel:
    """For a case with a ``strength`` block."""
    mesh, topology = structure.mesh, find_topology(structure.mesh.frame)
    load_cases = LoadCases(case, mesh.frame)
    loading = _loading(case, structure, load_cases.loads)
    points = loading.hydrodynamics.points if loading.hydrodynamics else None
    passages = list(passages_of(case, mesh, points, loading.tower, load_cases.loads))
    corroded = _fully_corroded(case)
    groups = [*find_tube_checks(corroded, structure, topology), *find_joint_checks(corroded, structure, topology)]
    if not groups:
        raise document_of(case).error(
            "structure", "every section has assess: false, so nothing is checked. Remove one."
        )
    groups.append(CheckGroup([replace(groups[0].checks[0], name="whole structure")], FrameLaw()))
    return StrengthModel(
        beams=structure.beams,
        solver=structure.solver,
        loading=loading,
        laws=tuple(group.law for group in groups),
        structure=structure,
        topology=topology,
        load_cases=load_cases.loads,
        passages=passages,
        groups=groups,
        warnings=load_cases.warnings,
    )
