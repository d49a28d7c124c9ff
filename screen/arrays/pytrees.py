"""Records of arrays that JAX can take as arguments, declared without importing JAX."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, TypeVar, dataclass_transform

Record = TypeVar("Record")

_unregistered: list[type] = []


def static(**options: Any) -> Any:
    """Marks a field as a count or a choice. It shapes the computation, so a change of it compiles afresh."""
    return field(metadata={"static": True}, **options)


def untraced(**options: Any) -> Any:
    """Marks a field, such as a name, that no compiled code may use. JAX sees None in its place."""
    return field(metadata={"untraced": True}, **options)


@dataclass_transform(frozen_default=True, field_specifiers=(static, untraced))
def pytree(cls: type[Record]) -> type[Record]:
    """A frozen dataclass whose fields, unless `static` or `untraced`, are arrays, numbers, None or further pytrees."""
    record = dataclass(frozen=True, eq=False)(cls)
    _unregistered.append(record)
    if "jax" in sys.modules:
        register_pytrees()
    return record


def register_pytrees() -> None:
    """Tell JAX of every record declared so far."""
    while _unregistered:
        _register(_unregistered.pop())


def _register(cls: type) -> None:
    import jax

    fixed = [item.name for item in fields(cls) if item.metadata.get("static")]
    hidden = {item.name: None for item in fields(cls) if item.metadata.get("untraced")}
    arrays = [item.name for item in fields(cls) if item.name not in (*fixed, *hidden)]

    def flatten(record: Any) -> tuple[list[Any], tuple[Any, ...]]:
        return [getattr(record, name) for name in arrays], tuple(getattr(record, name) for name in fixed)

    def unflatten(settings: tuple[Any, ...], values: Any) -> Any:
        return _assembled(cls, hidden | dict(zip([*fixed, *arrays], [*settings, *values], strict=True)))

    jax.tree_util.register_pytree_node(cls, flatten, unflatten)


def _assembled(cls: type, values: dict[str, Any]) -> Any:
    """Made without the constructor, whose shapes the tests check: a stack of records has one axis more."""
    record: Any = object.__new__(cls)
    vars(record).update(values)
    return record


def map_arrays(function: Callable[..., Any], *trees: Any) -> Any:
    """Apply `function` to the matching arrays of equal records, tuples or dicts, as ``jax.tree.map`` does."""
    first = trees[0]
    if first is None:
        return None
    if isinstance(first, tuple):
        return tuple(map_arrays(function, *items) for items in zip(*trees, strict=True))
    if isinstance(first, dict):
        return {key: map_arrays(function, *(tree[key] for tree in trees)) for key in first}
    if not is_dataclass(first):
        return function(*trees)
    values = {}
    for item in fields(first):
        matching = [getattr(tree, item.name) for tree in trees]
        values[item.name] = matching[0] if item.metadata else map_arrays(function, *matching)
    return _assembled(type(first), values)
