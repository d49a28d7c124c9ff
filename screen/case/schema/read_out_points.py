"""A read-out point and the three ways to give its influence factors, as joint files and cases share them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from screen.case.schema.fields import COMPONENTS, Block, Length, Name, Wall, within

Component = Literal["Fx", "Fy", "Fz", "Mx", "My", "Mz"]
SignedScf = Annotated[float, within(-200, 200)]


def _with_unit(example: str) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not isinstance(value, str):
            raise ValueError(f"the unit is missing. Write it after the number, as in {example}.")
        return value

    return BeforeValidator(check)


class Scfs(Block):
    """Signed, on F/A for Fx, on M/W for all three moments, and on F × lever_arm / W for Fy and Fz."""

    Fx: SignedScf | None = None
    Fy: SignedScf | None = None
    Fz: SignedScf | None = None
    Mx: SignedScf | None = None
    My: SignedScf | None = None
    Mz: SignedScf | None = None
    lever_arm: Length | None = None

    @model_validator(mode="after")
    def _arm_for_shear(self) -> Self:
        shear = self.Fy is not None or self.Fz is not None
        if shear and self.lever_arm is None:
            raise ValueError("an SCF on a shear force needs lever_arm. Give it in m, from the load to the point.")
        if self.lever_arm is not None and not shear:
            raise ValueError("lever_arm has no effect without Fy or Fz. Remove it.")
        return self

    def given(self) -> dict[str, float]:
        return {name: value for name in COMPONENTS if (value := getattr(self, name)) is not None}


# MPa: across the weld, along it, and the shear. One number is the first alone.
SurfaceStress = Annotated[
    list[Annotated[float, within(-1e5, 1e5, "MPa", "Give it in MPa, not Pa.")]],
    Field(min_length=3, max_length=3),
    BeforeValidator(lambda value: value if isinstance(value, list) else [value, 0.0, 0.0]),
]


class ShellStresses(Block):
    """Under one load, at 0.5 t (`near`) and 1.5 t (`far`) from the intersection."""

    load: Annotated[str, _with_unit("'1 kN' or '1 kN·m'")]
    near: SurfaceStress
    far: SurfaceStress


class ReadOutPoint(Block):
    """Each of `factors`, `scf` and `shell` goes by loaded member, then by component."""

    factors: dict[Name, dict[Component, Annotated[str, _with_unit("'25.4 Pa/N' or '62.6 Pa/Nm'")]]] = Field(
        default_factory=dict
    )
    scf: dict[Name, Scfs] = Field(default_factory=dict)
    shell: dict[Name, dict[Component, ShellStresses]] = Field(default_factory=dict)
    alpha: Annotated[float, within(0.5, 1)] = 0.9
    thickness: Wall | None = None
    curve: Name | None = None
    design_fatigue_factor: Annotated[float, within(0.01, 100)] | None = None

    @model_validator(mode="after")
    def _once_each(self) -> Self:
        loads = self.loads()
        if not loads:
            raise ValueError("no load acts on this point. Give factors, scf or shell.")
        for member, component in loads:
            if loads.count((member, component)) > 1:
                raise ValueError(f"{component} of '{member}' is given in two ways. Keep one.")
        if "alpha" in self.model_fields_set and not self.shell:
            raise ValueError("alpha has no effect without shell stresses. Remove it.")
        return self

    def loads(self) -> list[tuple[str, str]]:
        """The (member, component) pairs that it has a factor for."""
        groups: list[Any] = [self.factors, {member: scfs.given() for member, scfs in self.scf.items()}, self.shell]
        return [(member, component) for group in groups for member in group for component in group[member]]


class PointInCase(ReadOutPoint):
    """It stands in for the parametric SCFs at the end of `member` at `node`."""

    member: Name
    node: Name
    curve: Name
