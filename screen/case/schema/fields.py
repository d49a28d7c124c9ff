"""Building blocks of the schema: a strict base model and quantities with plausible ranges."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Annotated, Any, Self
from unicodedata import category

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag, model_validator


class Block(BaseModel):
    """A mapping in a case file. Unknown keys, NaN and text in place of numbers are refused."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True)


class Amendment(Block):
    """A block that is laid over another, so that a key given with its default differs from a key left out."""


def stated_values(block: Block, keep: Collection[str] = ()) -> dict[str, Any]:
    """The values that a file must state to give this block, by their keys in the file.

    Defaults are left out, since a file is refused for a key that has no effect, and ``model_dump`` lists them all.
    Those of the fields in `keep` stay if they were given.
    """
    fields, given = type(block).model_fields, block.model_fields_set
    amends = isinstance(block, Amendment)
    stated = {}
    for name, value in vars(block).items():
        field = fields.get(name)
        if field is None:
            stated[name] = value  # model_copy takes any name; validation will refuse it
            continue
        default = field.default if field.default_factory is None else field.get_default(call_default_factory=True)
        wanted = name in given and (amends or (name in keep and value is not None))
        # A default list can be changed in place, so a field that was never given may still hold something.
        if wanted or not _same(value, default):
            stated[field.alias or name] = value
    return stated


def _same(value: Any, other: Any) -> bool:
    """Stricter than ==, for which 1 is true."""
    if type(value) is not type(other):
        return False
    if isinstance(value, Block):
        return _same(vars(value), vars(other))
    if isinstance(value, list):
        return len(value) == len(other) and all(map(_same, value, other))
    if isinstance(value, dict):
        return value.keys() == other.keys() and all(_same(value[key], other[key]) for key in value)
    return bool(value == other)


def within(low: float, high: float, unit: str = "", hint: str = "") -> AfterValidator:
    """Refuse a value outside a range that is wide of real use but catches a slip of units."""

    def check(value: float) -> float:
        if not low <= value <= high:
            fix = hint or "Give a value in that range."
            raise ValueError(f"{value:g} lies outside {low:g} to {high:g} {unit}".rstrip() + f". {fix}")
        return value

    return AfterValidator(check)


def shape_of(value: Any) -> str:
    if isinstance(value, dict | BaseModel):
        return "<mapping>"
    return "<list>" if isinstance(value, list) else "<text>" if isinstance(value, str) else "<number>"


def by_shape(expected: str) -> Discriminator:
    """Choose a union's branch by the YAML shape of the value, so that one error is reported, not all."""
    return Discriminator(shape_of, custom_error_type="shape", custom_error_message=f"Give {expected}")


def or_diagonal(size: int) -> BeforeValidator:
    """Let a square matrix be given by its diagonal."""

    def expand(value: Any) -> Any:
        if isinstance(value, list) and len(value) == size and not any(isinstance(v, list) for v in value):
            return [[entry if i == j else 0.0 for j in range(size)] for i, entry in enumerate(value)]
        return value

    return BeforeValidator(expand)


def _name(value: Any) -> Any:
    if isinstance(value, str) and any(category(character) in ("Cc", "Cs", "Zl", "Zp") for character in value):
        raise ValueError("the name holds a line break or a control character. Remove it.")
    # YAML reads the node name 12 as a number.
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


COMPONENTS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
METRES = "Give it in metres, not millimetres."
Name = Annotated[str, Field(min_length=1), BeforeValidator(_name)]
Names = Annotated[
    Annotated[Name, Tag("<text>")] | Annotated[Name, Tag("<number>")] | Annotated[list[Name], Tag("<list>")],
    by_shape("a name or a list of names"),
]
Diameter = Annotated[float, within(0.02, 30, "m", METRES)]
Wall = Annotated[float, within(0.001, 1, "m", METRES)]
Coordinate = Annotated[float, within(-1000, 1000, "m", METRES)]
Length = Annotated[float, within(0.01, 1000, "m", METRES)]
Angle = Annotated[float, within(-360, 360, "degrees")]
Probability = Annotated[float, within(0, 1, hint="Give a fraction, not a percentage.")]
WindSpeed = Annotated[float, within(0, 70, "m/s")]
NonNegative = Annotated[float, Field(ge=0)]
Point = Annotated[list[Coordinate], Field(min_length=3, max_length=3)]


class Zone(Block):
    """A range of elevation in m, z up from still water."""

    top: Coordinate
    bottom: Coordinate

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.top <= self.bottom:
            raise ValueError(
                f"top ({self.top:g} m) is not above bottom ({self.bottom:g} m). "
                "z points up from still water, so depths are negative."
            )
        return self


def refuse_overlap(zones: Sequence[Zone]) -> None:
    ordered = sorted(enumerate(zones), key=lambda item: item[1].bottom)
    for (first, lower), (second, upper) in pairwise(ordered):
        if upper.bottom < lower.top:
            raise ValueError(f"zones {first} and {second} overlap. Let one end where the other begins.")


def require_one(block: Block, *keys: str) -> None:
    given = [key for key in keys if getattr(block, key) is not None]
    if len(given) != 1:
        found = f"{' and '.join(given)} are given together" if given else "a key is missing"
        raise ValueError(f"{found}. Give exactly one of {', '.join(keys)}.")
