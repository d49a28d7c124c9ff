"""Turns a failed validation into one message with the place, the cause and the fix."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from screen.case.text.document import Document
from screen.errors import InputError, suggest

Schema = TypeVar("Schema", bound=BaseModel)

_EXPECTED = {
    "float_type": "a number with a decimal point and no unit or quotes",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text",
    "list_type": "a list",
    "dict_type": "a mapping of names to values",
    "model_type": "a mapping of keys to values",
}


def validated(schema: type[Schema], document: Document) -> Schema:
    try:
        return schema.model_validate(document.data)
    except ValidationError as failure:
        errors = failure.errors()
    # A misspelt key is also a missing one, and the misspelling is the cause.
    error = min(errors, key=lambda e: (e["loc"] != ("format",), e["type"] != "extra_forbidden"))
    keys = [str(key) for key in error["loc"] if not _is_tag(key)]
    raise document.error(".".join(keys), _explain(schema, dict(error), keys))


def check_path(schema: type[BaseModel], path: str, label: str) -> None:
    """Refuse a case path with a key that no block has, whatever value it is given."""
    keys, kinds = path.split("."), [schema]
    for depth, key in enumerate(keys):
        found = [inner for kind in kinds for inner in _below(kind, key)]
        if not found:
            fix = suggest(key, known) if (known := _keys_at(schema, keys[:depth])) else ""
            raise InputError(f"{label} '{path}': '{key}' is no key there. {fix}")
        kinds = found


def _below(annotation: Any, key: str) -> Iterator[Any]:
    """The types that a key or list position can lead to."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield from (field.annotation for name, field in annotation.model_fields.items() if key == (field.alias or name))
    elif origin is dict or (origin is list and key.isdecimal()):
        yield arguments[-1]
    elif origin is not list:
        for argument in arguments:
            yield from _below(argument, key)


def _is_tag(key: int | str) -> bool:
    return key in ("<number>", "<text>", "<list>", "<mapping>", "<file>", "[key]")


def _explain(schema: type[BaseModel], error: dict[str, Any], keys: Sequence[str]) -> str:
    kind, given = error["type"], repr(error["input"])
    given = "an empty value" if error["input"] is None else given if len(given) < 50 else f"{given[:45]}..."
    if keys == ["format"]:
        return "this version reads format 1. Begin the file with 'format: 1', or upgrade owt-screen."
    if kind == "extra_forbidden":
        if keys[-1].isdecimal() and error["input"] is None:
            return "a comma splits a number in two. Write decimals with a point."
        if keys[-1] != keys[-1].lower() and keys[-1].lower() in _keys_at(schema, keys[:-1]):
            return f"keys are in lower case. Write '{keys[-1].lower()}'."
        return f"unknown key. {suggest(keys[-1], _keys_at(schema, keys[:-1]))}"
    if kind == "missing":
        return "this key is missing. Add it."
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind in _EXPECTED:
        return f"{given} does not fit here. Give {_EXPECTED[kind]}."
    fix = error["msg"].replace("Input should be", "Give a value" if "than" in kind else "Give")
    return f"{given} does not fit here. {fix.split(' after validation')[0]}."


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _keys_at(schema: type[BaseModel], keys: Sequence[str]) -> list[str]:
    """The keys allowed at a case path."""
    models = [schema]
    for key in keys:
        # A user's name or a list position is no field, and leaves the candidates as they are.
        fields = [model.model_fields[key] for model in models if key in model.model_fields]
        models = [inner for field in fields for inner in _models(field.annotation)] or models
    return [field.alias or name for model in models for name, field in model.model_fields.items()]
