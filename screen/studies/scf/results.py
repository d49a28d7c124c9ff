"""What `screen scf` returns. Its members are the braces and ``chord``, each with Fx, Fy, Fz, Mx, My and Mz."""

from dataclasses import dataclass, field

from screen.shell.solution import Solution

ByLoad = dict[str, dict[str, float]]
"""By member, and then by component."""


@dataclass(frozen=True)
class ScfPoint:
    brace: str
    side: str
    """Of the weld: ``chord`` or ``brace``."""
    angle_deg: float
    """0 at the crown heel, 90 and 270 at the saddles, and 180 at the crown toe."""
    position_m: list[float]
    scf: ByLoad
    """Signed, for a load on the member's cut end, over F/A, M/W, or for shear F × lever arm / W."""
    factors: ByLoad
    """Pa for 1 N or 1 N·m, at the section that ``forces_at`` names."""
    efthymiou: dict[str, float] | None
    """For the brace's own Fx, My and Mz, at every 45° where his equations apply."""


@dataclass(frozen=True)
class GoverningScf:
    """The largest in size on one side of a weld, for one of that brace's own loads."""

    brace: str
    side: str
    component: str
    angle_deg: float
    scf: float
    change: float
    """From the last mesh but one, as a fraction."""
    efthymiou: float | None


@dataclass(frozen=True)
class LocalFlexibility:
    """Of springs at the chord's face, along and about the brace's own axes, for a Young's modulus of 210 GPa."""

    brace: str
    axial_m_per_n: float
    in_plane_rad_per_nm: float
    out_of_plane_rad_per_nm: float
    dimensionless: list[float]
    """The three times E D, E D³ and E D³, with the chord's diameter D."""


@dataclass(frozen=True)
class MeshStep:
    elements: int
    width_in_walls: float
    """Of the elements beside the welds."""
    change: float | None
    """The most by which a governing SCF moved from the mesh before, as a fraction."""


@dataclass(frozen=True)
class ScfResult:
    name: str
    read_out: str
    ends: str
    forces_at: str
    points: list[ScfPoint]
    governing: list[GoverningScf]
    flexibility: list[LocalFlexibility]
    meshes: list[MeshStep]
    change: float
    """That of the last mesh."""
    settled: bool
    conventions: dict[str, str]
    not_assessed: dict[str, list[str]]
    warnings: list[str]
    _solution: Solution = field(repr=False, compare=False)
