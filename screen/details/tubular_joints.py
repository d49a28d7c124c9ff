"""The stress concentration of a case's tubular joints, as a function of the design."""

from collections.abc import Sequence

import numpy as np

from screen.arrays import Array, namespace
from screen.case.schema.case import Case, document_of
from screen.case.schema.fatigue import Curve, JointOverride
from screen.details.tube_stress import RING_ANGLES, end_sizes, nominal_stress, thickness_factor
from screen.details.tubular_scf import LONG_CHORD, JointKind, JointShape, bounded_efthymiou, clamped
from screen.structure.mesh import Mesh
from screen.structure.topology import Brace, End, chord_axis

_PLACES = ("crown heel", "45°", "saddle", "135°", "crown toe", "225°", "saddle", "315°")
SPOT_NAMES = tuple(f"{side} {place}" for side in ("chord", "brace") for place in _PLACES)


def heel_direction(brace: Brace) -> np.ndarray:
    """Along the chord, on the side where it makes an acute angle with the brace."""
    axis = chord_axis(brace.chord)
    lean = brace.end.direction @ axis
    return axis * np.sign(lean if abs(lean) > 1e-6 else axis[2] or 1.0)


def _neighbours(brace: Brace, joint_class: str) -> tuple[End, End]:
    """The nearest other brace of its group, and the second one in a KT joint."""
    place = brace.group.index(brace.end)
    others = sorted(
        (end for end in brace.group if end is not brace.end), key=lambda e: abs(brace.group.index(e) - place)
    )
    if joint_class == "KT":
        return others[0], others[1]
    return (others[0], others[0]) if joint_class == "K" else (brace.end, brace.end)


class TubularJoints:
    """One entry for each brace end."""

    def __init__(
        self,
        case: Case,
        mesh: Mesh,
        paths: Sequence[str],
        braces: Sequence[Brace],
        overrides: Sequence[JointOverride],
        curves: Sequence[Curve],
    ) -> None:
        self.options, self.curves = case.fatigue.joints, curves
        pairs = list(zip(braces, overrides, strict=True))
        classes = [_checked_class(case, brace, override) for brace, override in pairs]
        trios = [(brace.end, *_neighbours(brace, kind)) for brace, kind in zip(braces, classes, strict=True)]
        cosine = (
            np.array(
                [
                    [end.direction @ chord_axis(brace.chord) for end in trio]
                    for brace, trio in zip(braces, trios, strict=True)
                ]
            )
            .reshape(-1, 3)
            .T
        )
        self.theta = np.arccos(np.abs(cosine))
        self._cotangent = cosine / np.sin(self.theta)
        lean = self._cotangent[1:] - self._cotangent[:1]
        self.kind = JointKind(
            joint_class=np.array(classes, str),
            middle=(np.array(classes, str) == "KT") & (lean[0] * lean[1] < 0),
            one_brace_loaded=np.array([override.one_brace_loaded for override in overrides], bool),
            fixity=self.options.chord_fixity,
        )
        self._braces = end_sizes(case, mesh, paths, [trio[row] for row in range(3) for trio in trios])
        self._chords = end_sizes(case, mesh, paths, [brace.chord[row] for row in range(2) for brace in braces])
        self._chord_length = np.array([override.chord_length or brace.chord_length for brace, override in pairs])
        self._tube_length = np.array([override.chord_length or brace.tube_length for brace, override in pairs])
        self._gap = np.array([np.nan if override.gap is None else override.gap for override in overrides])
        sides = [(override.chord_side, override.brace_side) for override in overrides]
        given = [[[value or 0.0 for value in side.model_dump().values()] for side in pair] for pair in sides]
        self.given = np.array(given).reshape(-1, 2, 4)

    def _sizes(self, design: Array) -> tuple[Array, Array, Array, Array]:
        """The chord's diameter and thinner wall, then three rows of brace diameters and walls."""
        chord_diameter, chord_wall = (size.reshape(2, -1) for size in self._chords.corroded(design))
        diameter, wall = (size.reshape(3, -1) for size in self._braces.corroded(design))
        return chord_diameter.mean(axis=0), chord_wall.min(axis=0), diameter, wall

    def shape(self, design: Array) -> JointShape:
        xp = namespace(design)
        chord_diameter, chord_wall, diameter, wall = self._sizes(design)
        beta = diameter / chord_diameter[None]
        footprint = beta / np.sin(self.theta)

        def gap(first: int, second: int) -> Array:
            """Between the toes of two braces whose axes meet on the chord's axis, over its diameter."""
            apart = np.abs(self._cotangent[first] - self._cotangent[second])
            found = (apart - footprint[first] - footprint[second]) / 2
            return xp.where(np.isnan(self._gap), found, np.nan_to_num(self._gap) / chord_diameter)

        outer = (self.kind.joint_class == "KT") & ~self.kind.middle
        zeta = xp.stack([gap(0, 1), xp.where(outer, gap(0, 1) + gap(1, 2) + beta[1], gap(0, 2))])
        # A short chord's SCFs are lower because its ends hold it round. A neighbouring joint does not.
        least_alpha = xp.minimum(2 * self._tube_length / chord_diameter, LONG_CHORD)
        alpha = 2 * self._chord_length / chord_diameter
        return JointShape(
            beta=beta,
            tau=wall / chord_wall[None],
            theta=self.theta,
            gamma=chord_diameter / (2 * chord_wall),
            alpha=xp.where(alpha < least_alpha, least_alpha, alpha),
            zeta=xp.where(np.isin(self.kind.joint_class, ("K", "KT"))[None], zeta, 0.5),
        )

    def scf(self, design: Array) -> Array:
        """(braces, chord and brace side, 4): axial crown, axial saddle, in-plane and out-of-plane."""
        xp = namespace(design)
        found = xp.maximum(bounded_efthymiou(self.shape(design), self.kind), self.options.minimum_scf)
        return xp.where(self.given > 0, self.given, found)

    def stress_factors(self, design: Array) -> Array:
        """(braces, spots, 3): hot-spot stress in MPa for unit brace forces, thickness effect included."""
        xp = namespace(design)
        _, chord_wall, diameter, wall = self._sizes(design)
        scf = self.scf(design)
        effect = [thickness_factor(self.curves, t, scf[:, i].max(axis=1)) for i, t in enumerate((chord_wall, wall[0]))]
        crown, saddle, in_plane, out_of_plane = xp.split(scf * xp.stack(effect, axis=1)[:, :, None], 4, axis=2)
        cos, sin = np.cos(RING_ANGLES[None, None, ::2]), np.sin(RING_ANGLES[None, None, ::2])
        spots = xp.stack([crown * cos**2 + saddle * sin**2, in_plane * cos, out_of_plane * sin], axis=-1)
        return spots.reshape(len(scf), len(SPOT_NAMES), 3) * nominal_stress(diameter[0], wall[0])[:, None, :]

    def out_of_range(self, design: np.ndarray) -> dict[str, np.ndarray]:
        """For each parameter, the braces whose equations it takes outside their range."""
        shape = self.shape(design)
        outside = {
            name: ~np.isclose(np.atleast_2d(real), np.atleast_2d(inside), rtol=1e-3)[0]
            for name, real, inside in zip(shape._fields, shape, clamped(shape), strict=True)
        }
        # A long chord enters only the equations for a single loaded brace.
        outside["alpha"] &= (shape.alpha < LONG_CHORD) | (self.kind.joint_class == "Y") | self.kind.one_brace_loaded
        return {name: mask & (self.given == 0).any(axis=(1, 2)) for name, mask in outside.items()}


def _checked_class(case: Case, brace: Brace, override: JointOverride) -> str:
    joint_class = override.joint_class or brace.joint_class
    own = brace.end.name in case.fatigue.joints.overrides
    path = f"fatigue.joints.overrides.{brace.end.name if own else brace.end.node}"
    if len(brace.group) < (needed := {"K": 2, "KT": 3}.get(joint_class, 1)):
        raise document_of(case).error(
            f"{path}.class",
            f"a {joint_class} joint needs {needed} braces in one plane on one side of the chord, and "
            f"'{brace.end.name}' has {len(brace.group)}. Choose another class, or give the SCFs.",
        )
    if override.gap is not None and needed == 1:
        raise document_of(case).error(f"{path}.gap", f"a {joint_class} joint has no gap. Remove it.")
    if override.one_brace_loaded and joint_class == "Y":
        raise document_of(case).error(f"{path}.one_brace_loaded", "has no effect on a Y joint. Remove it.")
    return joint_class
