"""HydroDyn's coefficients, simple, by depth or by member, as a case's ``hydrodynamics``.

HydroDyn's inertia load has the factor Ca + Cp, and its added mass Ca. Where MCF stands for Cp, the load is
MacCamy and Fuchs's whatever Ca is (Morison.f90), which in a case is an inertia of 2 with diffraction.
"""

from collections import Counter, defaultdict
from functools import partial
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from screen.readers.draft import Draft
from screen.readers.openfast.seastate import Water
from screen.readers.openfast.strips import Strip, Strips
from screen.readers.openfast.text import InputFile, Line, by_identifier

MOST_DEPTHS = 200
_STEP = 0.05  # the most by which a varying coefficient changes within one override
_LEVEL = 0.05  # m of rise, below which a member counts as horizontal


class Surface(NamedTuple):
    """The fields are keys of a case."""

    drag: float
    inertia: float
    added_mass: float


class Loading(NamedTuple):
    clean: Surface
    fouled: Surface
    diffraction: bool


class Piece(NamedTuple):
    """A length of one of SubDyn's members, between two elevations in m."""

    member: str
    bottom: float
    top: float
    loading: Loading


_UNLOADED = Loading(Surface(0, 0, 0), Surface(0, 0, 0), diffraction=False)
_USUAL = Loading(Surface(1, 2, 1), Surface(1, 2, 1), diffraction=False)


def _read_values(row: Line, columns: range) -> np.ndarray:
    """Cd, CdMG, Ca, CaMG, Cp and CpMG, by position as in HydroDyn; then 1 if the member diffracts, or 0."""
    marked = [row.text(column).upper() == "MCF" for column in columns[4:]]
    if marked[0] != marked[1]:
        raise row.error("MCF stands for only one of Cp and CpMG. Give it for both, or for neither.")
    if marked[0]:
        return np.array([*(row.number(column, 0, 5) for column in columns[:4]), 1.0, 1.0, 1.0])
    return np.array([*(row.number(column, 0, 5) for column in columns), 0.0])


def _loading(values: np.ndarray, has_growth: bool) -> Loading:
    diffracts = bool(values[-1])
    surfaces = []
    for drag, added_mass, pressure in values[:-1].reshape(3, 2).T.round(4).tolist():
        surfaces.append(Surface(drag, 2.0 if diffracts else round(added_mass + pressure, 4), added_mass))
    # A model without growth never uses those columns, so they may hold anything.
    return Loading(surfaces[0], surfaces[has_growth], diffracts)


def member_switches(row: Line) -> tuple[int, int]:
    """The columns of MCoefMod and PropPot in a row of members. They move between versions, but the flag tells which."""
    flag = next((index for index in range(len(row.cells)) if row.is_flag(index)), None)
    if flag in (7, 8, 10):
        return (8 if flag == 10 else 6), flag
    return row.column("MCoefMod"), row.column("PropPot")


class _Tables:
    def __init__(self, file: InputFile, water: Water) -> None:
        self._file, self._water = file, water
        self._by_depth = file.table("NCoefDpth", "NCoefDpthCyl", most=MOST_DEPTHS)
        self._by_member = by_identifier(file.table("NCoefMembers", "NCoefMembersCyl"))

    def profile(self, strip: Strip) -> tuple[np.ndarray, np.ndarray]:
        """Rising elevations (m), and at each the values between which the member's run linearly."""
        match strip.line.whole(member_switches(strip.line)[0], 1, 3):
            case 1:
                (row,) = self._file.table_under("SimplCd", 1)
                return np.zeros(1), _read_values(row, range(6))[None]
            case 2:
                if not self._by_depth:
                    raise strip.line.error("MCoefMod is 2, but the table of coefficients by depth is empty. Fill it.")
                rows = self._by_depth[::-1]
                levels = np.array([row.number(0) - self._water.level for row in rows])
                if (np.diff(levels) < 0).any():
                    raise rows[-1].error("Dpth rises in this table. List the depths from the top down.")
                values = np.array([_read_values(row, range(1, 7)) for row in rows])
            case _:
                rows = [strip.line.lookup(0, self._by_member)]
                levels = np.array([end[2] for end in strip.ends])
                values = np.array([_read_values(rows[0], range(end, 13, 2)) for end in (1, 2)])
                if np.ptp(levels) < _LEVEL:
                    levels, values = levels[:1].repeat(2), values.mean(axis=0, keepdims=True).repeat(2, axis=0)
                elif levels[0] > levels[1]:
                    levels, values = levels[::-1], values[::-1]
        if np.ptp(values[:, -1]):
            raise rows[0].error("MCF stands for only some of the member's Cp. Give it for all, or for none.")
        return levels, values


def _steps(levels: np.ndarray, values: np.ndarray, bottom: float, top: float) -> list[tuple[float, float, np.ndarray]]:
    """A profile between two elevations, as lengths that each have their mean values."""

    def at(level: float) -> np.ndarray:
        return np.array([np.interp(level, levels, column) for column in values.T])

    found = []
    for low, high in pairwise([bottom, *np.unique(levels[(bottom < levels) & (levels < top)]).tolist(), top]):
        # From within the length, since the profile can jump at its ends.
        change = 2 * np.abs(at(0.25 * low + 0.75 * high) - at(0.75 * low + 0.25 * high)).max()
        edges = np.linspace(low, high, max(1, ceil(change / _STEP - 1e-6)) + 1).tolist()
        found += [(lower, upper, at((lower + upper) / 2)) for lower, upper in pairwise(edges)]
    return found


def _pieces(name: str, tube: Strip, loaded: Strips, tables: _Tables, water: Water, has_growth: bool) -> list[Piece]:
    """From the bottom up, with neighbours that are alike joined."""
    if (wet := tube.between(-water.depth, 0.0)) is None:
        return []
    bottom, top = wet
    covering = loaded.covering(tube, bottom, top)
    if not covering:
        return [Piece(name, bottom, top, _UNLOADED)]
    if top - bottom < _LEVEL:
        middle = (bottom + top) / 2
        means = np.mean([_steps(*tables.profile(strip), middle, middle)[0][2] for strip in covering], axis=0)
        return [Piece(name, bottom, top, _loading(means, has_growth))]
    # Each of HydroDyn's members acts up to the foot of the next.
    feet = [min(end[2] for end in strip.ends) for strip in covering[1:]]
    edges = np.clip([bottom, *feet, top], bottom, top).tolist()
    pieces: list[Piece] = []
    for strip, (low, high) in zip(covering, pairwise(edges), strict=True):
        for lower, upper, values in _steps(*tables.profile(strip), low, high) if high > low else []:
            loading = _loading(values, has_growth)
            start = pieces.pop().bottom if pieces and pieces[-1].loading == loading else lower
            pieces.append(Piece(name, start, upper, loading))
    return pieces


def _usual(pieces: list[Piece]) -> Loading:
    """The commonest at still water, since it holds for the members above too. Else the commonest below."""
    lengths: dict[Loading, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for piece in pieces:
        if piece.loading.clean.inertia >= 1:  # the least that a case takes for all members
            lengths[piece.loading][0] += piece.top == 0
            lengths[piece.loading][1] += piece.top - piece.bottom
    return max(lengths, key=lambda loading: lengths[loading], default=_USUAL)


def _surface_keys(surface: Surface) -> dict[str, Any]:
    keys = surface._asdict()
    if abs(surface.added_mass - max(surface.inertia - 1, 0)) < 1e-9:
        del keys["added_mass"]
    return keys


def _keys(loading: Loading) -> dict[str, Any]:
    keys = _surface_keys(loading.clean) | {"diffraction": loading.diffraction}
    if loading.fouled[1:] != loading.clean[1:]:
        keys["fouled"] = _surface_keys(loading.fouled)
    elif loading.fouled != loading.clean:
        keys["fouled"] = {"drag": loading.fouled.drag}
    return keys


def _pile_overrides(by_member: list[list[Piece]], usual: Loading) -> list[dict[str, Any]]:
    """By elevation alone, since the short form of a monopile has no use for SubDyn's names."""
    joined: list[Piece] = []
    for piece in sorted((piece for pieces in by_member for piece in pieces), key=lambda piece: piece.bottom):
        start = joined.pop().bottom if joined and joined[-1].loading == piece.loading else piece.bottom
        joined.append(piece._replace(bottom=start))
    overrides = []
    for piece in reversed(joined):
        if piece.loading != usual:
            place = {"top": piece.top} if piece.top < 0 else {}
            overrides.append(place | {"bottom": piece.bottom} | _keys(piece.loading))
    return overrides


def _frame_overrides(by_member: list[list[Piece]], usual: Loading) -> list[dict[str, Any]]:
    """A member's first and last pieces run on to its ends, and members that are alike share an override."""
    members = defaultdict(list)
    for pieces in by_member:
        for piece in pieces:
            top = None if piece is pieces[-1] else piece.top
            bottom = None if piece is pieces[0] else piece.bottom
            if piece.loading != usual:
                members[top, bottom, piece.loading].append(piece.member)
    overrides = []
    for (top, bottom, loading), names in members.items():
        place = {"members": names, "top": top, "bottom": bottom}
        overrides.append({key: value for key, value in place.items() if value is not None} | _keys(loading))
    return overrides


def _is_one_pile(tubes: list[Strip]) -> bool:
    if any(end[:2] != (0, 0) for tube in tubes for end in tube.ends):
        return False
    spans = sorted(sorted(end[2] for end in tube.ends) for tube in tubes)
    return all(lower[1] <= upper[0] for lower, upper in pairwise(spans))


def add_coefficients(file: InputFile, tubes: dict[str, Strip], loaded: Strips, water: Water, draft: Draft) -> None:
    """`tubes` are SubDyn's members by name, and `loaded` HydroDyn's."""
    tables, has_growth = _Tables(file, water), bool(draft.marine_growth)
    by_member = [_pieces(name, tube, loaded, tables, water, has_growth) for name, tube in tubes.items()]
    usual = _usual([piece for pieces in by_member for piece in pieces])
    draft.hydrodynamics = _keys(usual)
    draft.comments["hydrodynamics"] = "inertia is Cm = Ca + Cp, or 2 with MCF"
    place_overrides = _pile_overrides if _is_one_pile(list(tubes.values())) else _frame_overrides
    if overrides := place_overrides(by_member, usual):
        draft.hydrodynamics["overrides"] = overrides
        draft.assumed.append(
            f"A coefficient that varies along a member is in steps of at most {_STEP:g}, of the same mean. "
            "A horizontal member takes its mean, and a member above the water the usual coefficients."
        )


def _mean_loading(strip: Strip, tables: _Tables, *, has_growth: bool, in_panels: bool) -> Loading:
    """Over the wet part. Only the drag counts of a member that lies in potential flow, in the model or in the case."""
    low, high = strip.between(-np.inf, 0.0) or (0.0, 0.0)
    levels, values = tables.profile(strip)
    mean = np.array([np.interp(np.linspace(low, high, 50), levels, column).mean() for column in values.T])
    if in_panels or strip.line.flag(member_switches(strip.line)[1]):
        mean[2:] = 1, 1, 1, 1, 0
    return _loading(mean, has_growth)


def add_hull_coefficients(
    file: InputFile, parts: list[tuple[str, Strip]], braces: dict[str, Strip], water: Water, draft: Draft
) -> None:
    """`parts` are the members of the columns, from each keel up, with their columns' names."""
    loading = partial(_mean_loading, tables=_Tables(file, water), has_growth=bool(draft.marine_growth))
    by_name: dict[str, list[Piece]] = defaultdict(list)
    for name, strip in [*parts, *braces.items()]:
        pieces, own = by_name[name], loading(strip, in_panels=name not in braces)
        bottom = pieces.pop().bottom if pieces and pieces[-1].loading == own else strip.ends[0][2]
        pieces.append(Piece(name, bottom, strip.ends[1][2], own))
    candidates = Counter(piece.loading for pieces in by_name.values() for piece in pieces)
    usual = next((each for each, _ in candidates.most_common() if each.clean.inertia >= 1), _USUAL)
    draft.hydrodynamics = _keys(usual)
    if overrides := _frame_overrides(list(by_name.values()), usual):
        draft.hydrodynamics["overrides"] = overrides
    draft.comments["hydrodynamics"] = "the columns take only the drag"
    draft.assumed.append("Each member has its mean coefficients, and a brace with PropPot an inertia coefficient of 2.")
