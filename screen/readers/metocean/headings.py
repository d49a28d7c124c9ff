"""What the words of a header say: the quantity, the kind of period, and the convention of directions."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from math import degrees
from typing import Literal

from screen.errors import InputError
from screen.readers.metocean.observations import Request
from screen.readers.units import si_factor

HS = r"h ?(?:s|m0|mo|sig)|swh|wvht|vhm0|sig(?:nificant)? (?:wave )?height|wave height"
PERIODS = {
    "tp": r"t ?p|t ?peak|dpd|pp1d|vtpk|(?:spectral )?(?:peak|dominant) (?:wave )?period",
    "tz": r"t ?z|t ?m? ?0? ?2|apd|mp2|vtm02|zero (?:up ?|down ?)?crossing(?: wave)?(?: period)?",
    "t1": r"t ?m? ?0 ?1|tm?1|mp1",
    "te": r"t ?e|t ?m ?m?10|t ?m? (?:10|1 0)|vtm10|(?:wave )?energy (?:wave )?period",
}
"""In order of preference. Signs count as spaces, so Tm-1,0 is 'tm 1 0'."""
UNSTATED = "period"
DIRECTION = r"dir|direction|directions|mwd|vmdr|thq|[mp]dir|dirm|dirp|wavedir|heading|theta|sector"
WIND = r"wind(?: ?speed| velocity)?|wspd|wsp|ws|vw|uw|[uv] ?hub|(?:u|w|ws|ff|wind|wspd) ?(?:10|[2-9]0|[12]\d[05])m?"
_QUANTITIES = {
    "hs": HS,
    **PERIODS,
    UNSTATED: r"t|tm|mwp|(?:wave )?periods?",
    "wind": rf"(?:{WIND}|u|v)(?: hub(?: height)?| \d+ ?m?)?|hub(?: height)? (?:{WIND})",
    "gamma": r"gamma|γ|peak enhancement(?: factor)?",
    "weight": r"prob\w*(?: occurrence)?|occ\w*|weights?|counts?|freq(?:uency)?(?: occurrence)?|share(?: time)?"
    r"|(?:fraction|percent(?:age)?|per ?(?:cent|mille))(?: time)?|pct|ppt|(?:number|no) (?:obs|occ)\w*|hours per year",
    "maybe weight": r"p|n|f|hours|hrs|days|duration|number|obs|observations",
    "time": r"(?:valid )?(?:date|time|date ?time|time ?stamp)(?: index| utc| gmt)?|yy|yyyy|year|mm|month|dd|day"
    r"|hh|hour|minute",
}
_FILLERS = {"bin", "class", "range", "centre", "center", "mid", "midpoint", "mean", "representative", "rep", "total"}
_FILLERS |= {"of", "at", "in", "value", "relative"}
_BOUNDS = dict.fromkeys(("min", "low", "lower", "lo", "from"), 0) | dict.fromkeys(
    ("max", "high", "upper", "hi", "to"), 1
)
_BARE_UNITS = re.compile(r" (m s|ms|mps|m|cm|ft|s|sec|deg|rad|kn|kt|kts|knots)$")
_NOT_THE_WAVES = re.compile(r"\b(?:wind\w*|current|swell|spread\w*|spr|std|width)\b")
_SPEEDS = dict.fromkeys(("m s", "ms", "mps", "m s 1", "ms 1", "m sec"), 1.0) | {"km h": 1 / 3.6, "mph": 0.44704}
_SPEEDS |= dict.fromkeys(("kn", "kt", "kts", "knots"), 1852 / 3600)
_LONG_UNITS = {"metres": "m", "meters": "m", "metre": "m", "meter": "m", "feet": "ft", "secs": "s"}


def words(text: str) -> str:
    """Lower-case words and numbers, with one space between."""
    return " ".join(re.findall(r"[^\W_]+", text[:500].casefold()))


def mentions(pattern: str, text: str) -> re.Match[str] | None:
    return re.search(rf"\b(?:{pattern})\b", words(text))


@dataclass(frozen=True)
class Heading:
    column: int
    text: str
    quantity: str | None
    unit: str
    bound: int | None = None
    """0 for a column of classes' lower limits, 1 for their upper ones."""


def read_heading(column: int, text: str, unit_below: str = "") -> Heading:
    name, *bracketed = re.split(r"[\[(]", text[:200], maxsplit=1)
    unit = (bracketed[0] if bracketed else unit_below).strip("[]()# ")
    if bare := _BARE_UNITS.search(name := words(name)):
        name, unit = name[: bare.start()], unit or bare[1]
    kept = [word for word in name.split() if word not in _FILLERS]
    bound = next((_BOUNDS[word] for word in kept if word in _BOUNDS), None)
    core = " ".join(word for word in kept if word not in _BOUNDS)
    quantity = _quantity(core)
    if quantity in (None, UNSTATED) and (inside := _quantity(words(unit))) in ("hs", *PERIODS):
        quantity, unit = (inside, "") if mentions("period|height", name) else (quantity, unit)  # 'Period (Tz)'
    elif quantity and _quantity(words(unit)) == quantity:
        unit = ""  # 'Significant wave height (Hs)'
    if quantity is None and mentions(DIRECTION, name) and not _NOT_THE_WAVES.search(words(text)):
        quantity = "direction"
    if quantity in (None, "time", "maybe weight") and re.search("[%‰]", text + unit) and core in ("", "time", "p", "f"):
        quantity = "weight"
    if quantity == "weight" and words(unit) == "hz":
        quantity = None
    return Heading(column, text, quantity, unit, bound)


def _quantity(name: str) -> str | None:
    return next((quantity for quantity, pattern in _QUANTITIES.items() if re.fullmatch(pattern, name)), None)


def unit_factor(quantity: str, unit: str) -> float | None:
    """To m, s, m/s or degrees, which are also what no unit means. None for a unit that does not fit."""
    plain = words(unit)
    if not plain or quantity in ("gamma", "weight"):
        return 1.0
    if quantity == "direction":
        return degrees(1) if mentions("rad|radians?", unit) else 1.0
    if quantity == "wind":
        return _SPEEDS.get(plain)
    return si_factor(_LONG_UNITS.get(plain, plain), "length" if quantity == "hs" else "time")


def wind_height(text: str) -> float | Literal["hub"] | None:
    if "hub" in words(text):
        return "hub"
    found = re.search(r"[1-9]\d{1,2}|\d(?= ?m\b)", words(re.split(r"[\[(]", text)[0]))
    return float(found[0]) or None if found else None


def period_kinds(texts: Iterable[str]) -> list[str]:
    texts = list(texts)
    return [kind for kind, pattern in PERIODS.items() if any(mentions(pattern, text) for text in texts)]


def period_kind(stated: list[str], request: Request, place: str) -> str:
    """The one kind of period that the header and the user agree on."""
    option = request.option("period")
    if request.period and stated and request.period not in stated:
        found = " and ".join(kind.capitalize() for kind in stated)
        raise InputError(f"{place}: the header gives {found}, but {option} is {request.period}. Correct one of them.")
    if not request.period and len(stated) != 1:
        raise InputError(
            f"{place}: the header does not say which period this is, and they differ by up to 40 %. "
            f"Set {option} to tp (peak), tz (zero-crossing), te (energy) or t1 (mean)."
        )
    return request.period or stated[0]


_COUNTER = r"(?:counter|anti) ?clockwise|ccw"


def direction_convention(heading: str, titles: Iterable[str], request: Request, place: str) -> str:
    """``from`` or ``to``, then ``compass`` or ``math``, from the heading, titles about directions and the user."""
    # In running text a bare 'from' or 'to' says nothing: 'from 1990 to 2020', 'clockwise from north'.
    titled = " ".join(title for title in titles if mentions(DIRECTION, title) and not mentions("wind dir\\w*", title))
    own = re.sub(r"(?:from|(?:relative )?to) (true north|north|east|n|x)\b", r"of \1", words(heading))
    both = f"{own} {words(titled)}"
    senses = {
        "from": mentions("from", own) or mentions("(?:coming|comes?) from", both),
        "to": mentions("to|towards?", own) or mentions("(?:going|travell?ing|propagating) to(?:wards?)?", both),
    }
    zeros = {
        "compass": mentions("compass|nautical|north|deg ?[tn]|deg(?:rees?)? true", both),
        "math": mentions(f"math|mathematical|cartesian|(?:{_COUNTER}) (?:of|from) (?:east|x)", both),
    }
    stated = [[name for name, found in options.items() if found] for options in (senses, zeros)]
    if mentions(_COUNTER, both) and stated[1] == ["compass"]:
        stated[1] = []
    option = request.option("directions")
    if request.directions:
        for given, own_words in zip(request.directions.split("-"), stated, strict=True):
            if own_words and given not in own_words:
                raise InputError(
                    f"{place}: the header gives directions as '{own_words[0]}', but {option} is {request.directions}. "
                    "Correct one of them."
                )
        return request.directions
    if any(len(found) != 1 for found in stated):
        raise InputError(
            f"{place}: the header does not say both whether waves come from or go to these directions, and whether "
            "those are compass bearings or counter-clockwise from +x. "
            f"Set {option} to from-compass, to-compass, from-math or to-math, or to ignore."
        )
    return f"{stated[0][0]}-{stated[1][0]}"
