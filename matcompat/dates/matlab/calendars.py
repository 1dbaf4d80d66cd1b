"""The arguments Holiday and Weekend."""

import copy
import datetime
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from matcompat.conventions.arrays import is_omitted
from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.numeric import flag_array
from matcompat.dates import business
from matcompat.dates.arguments import Kind, read_dates
from matcompat.dates.serials import (
    LAST_YEAR,
    ORDINAL_OFFSET,
    Integers,
    calendar_date,
    calendar_days,
)
from matcompat.numerics import Floats

_PLAIN_COLLECTIONS: tuple[type, ...] = (set, frozenset, dict, type({}.keys()), type({}.values()))


def read_calendar(Holiday: Any, Weekend: Any, near: Floats) -> tuple[np.busdaycalendar, Kind]:
    """Return a calendar that is complete near some serials, and the holidays' kind of date."""
    closed, kind = read_holidays("Holiday", Holiday, near)
    return business.make_calendar(closed, _read_weekend(Weekend)), kind


def read_holidays(name: str, value: Any, *near: Floats) -> tuple[Integers | None, Kind]:
    """Return the holidays (None for the default; 0 and NaT are none), and their kind.

    They may come in any collection. One that fills itself on demand is asked about the years
    `near` the serials at hand, or if there are none and it is still empty, about the NYSE's.
    """
    if isinstance(value, Iterator) or type(value) in _PLAIN_COLLECTIONS:
        value = list(value)
    elif isinstance(value, Container) and not _is_array_like(value):
        value = _filled(value, _years_near(near)) or [0]
    dates = read_dates(name, [] if is_omitted(value) else value)
    if not dates.serials.size:
        return None, None
    return calendar_days(dates.serials[~np.isnan(dates.serials) & (dates.serials != 0)]), dates.kind


def _is_array_like(value: Any) -> bool:
    return isinstance(value, Sequence) or hasattr(type(value), "__array__")


def _years_near(near: Sequence[Floats]) -> range:
    serials = np.concatenate([[], *(np.ravel(some) for some in near)])
    if not (known := serials[~np.isnan(serials)]).size:
        return range(0)
    first, last = calendar_date(calendar_days(np.array([known.min(), known.max()]))).year
    return range(max(first - 1, 1), min(last + 1, LAST_YEAR) + 1)


def _filled(collection: Any, years: range) -> list[Any]:
    """Return a collection's dates, after asking a copy of it about each year."""

    def listed() -> list[Any]:
        return list(collection) if isinstance(collection, Iterable) else []

    years = years or (range(0) if listed() else business.NYSE_YEARS)
    try:
        collection = copy.deepcopy(collection)  # asking may change it
    except TypeError:  # a view, which cannot be copied
        return listed()
    for year in years:
        _ = datetime.date(year, 1, 1) in collection
    if (found := listed()) or not years:
        return found
    # It may answer for a day without ever listing one.
    first, last = datetime.date(years[0], 1, 1), datetime.date(years[-1], 12, 31)
    days = range(first.toordinal(), last.toordinal() + 1)
    return [day + ORDINAL_OFFSET for day in days if datetime.date.fromordinal(day) in collection]


def _read_weekend(value: Any) -> tuple[bool, ...]:
    if is_omitted(value):
        return business.USUAL_WEEKEND
    flags = flag_array("Weekend", value).ravel()
    if flags.size != 7 or flags.all():
        rule = "must be seven flags, Sunday first, that leave a business day"
        raise ArgumentError("Weekend", rule, value)
    return tuple(flags == 1)
