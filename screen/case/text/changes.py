"""Carries changes that were made to the fields of a case or a joint back into its document.

A copy by pydantic's ``model_copy``, or a list changed in place, keeps the document of the original. The fields are what
the user sees, so they decide. They enter the document as overrides, which leave its comments and line numbers alone.
"""

from dataclasses import replace
from typing import Any

from screen.case.schema.fields import Block, stated_values
from screen.case.text.document import Document
from screen.case.text.messages import validated
from screen.case.text.yaml_text import plain

Changes = dict[str, Any]
"""New values by case path, where None removes a key."""


def matching_document(schema: type[Block], block: Block, document: Document) -> Document:
    """A document that says what the fields of `block` say now; `document` itself if it still does."""
    # A block that came from no file has an empty document.
    changes = _changes_inside(block, validated(schema, document), document.data) if document.data else None
    if changes is None:
        return replace(document.overridden({}), data=plain(block, document.label))
    return document.overridden(changes) if changes else document


def _changes_inside(now: Any, before: Any, written: Any) -> Changes | None:
    """What turns `before`, which was read from the data `written`, into `now`.

    None means that the value has changed, and can only be replaced as a whole.
    """
    if type(now) is not type(before):
        return None
    if isinstance(now, Block):
        stated_before = stated_values(before, keep=before.model_fields_set)
        stated_now = stated_values(now, keep=before.model_fields_set)
        return _changes_by_key(stated_now, stated_before, written)
    if isinstance(now, dict):
        # The order of names counts, and an override can only add a name at the end.
        order_after_overrides = [name for name in before | now if name in now]
        return _changes_by_key(now, before, written) if list(now) == order_after_overrides else None
    if isinstance(now, list):
        return _changes_by_position(now, before, written) if len(now) == len(before) else None
    return {} if now == before else None


def _changes_by_position(now: list[Any], before: list[Any], written: Any) -> Changes | None:
    # One number that stands for a list, or a diagonal that stands for a matrix, has no place for a single term.
    in_full = isinstance(written, list) and all(
        isinstance(given, list) == isinstance(read, list) for given, read in zip(written, before, strict=True)
    )
    return _changes_by_key(_by_position(now), _by_position(before), _by_position(written) if in_full else None)


def _by_position(items: list[Any]) -> dict[str, Any]:
    return {str(position): item for position, item in enumerate(items)}


def _changes_by_key(now: dict[Any, Any], before: dict[str, Any], written: Any) -> Changes | None:
    in_full = isinstance(written, dict)
    changes: Changes = {}
    for key in before | now:
        inside = None
        if key in now and key in before:
            inside = _changes_inside(now[key], before[key], written.get(key) if in_full else None)
        if inside == {}:
            continue
        fits_a_case_path = isinstance(key, str) and "." not in key
        # As an override, None would remove the key, and so hide a value that must be checked.
        is_empty = key in now and now[key] is None
        if is_empty or not in_full or not fits_a_case_path:
            return None
        if inside is None:
            changes[key] = now.get(key)
        else:
            changes |= {f"{key}.{path}": value for path, value in inside.items()}
    return changes
