"""Serials written as text."""

from collections.abc import Callable

import numpy as np

from matcompat.dates.formats import DAY_NAMES, MONTH_NAMES, NUMBERED_FORMATS, split_format
from matcompat.dates.serials import calendar_days, day_of_week, decompose, milliseconds_into
from matcompat.numerics import Floats

_Writer = tuple[str, Callable[[int], str]]  # the field that a token shows, and how

_WRITERS: dict[str, _Writer] = {
    "yyyy": ("year", "{:04d}".format),
    "yy": ("year", lambda year: f"{year % 100:02d}"),
    "mmmm": ("month", lambda month: MONTH_NAMES[month - 1]),
    "mmm": ("month", lambda month: MONTH_NAMES[month - 1][:3]),
    "mm": ("month", "{:02d}".format),
    "m": ("month", lambda month: MONTH_NAMES[month - 1][0]),
    "dddd": ("weekday", lambda day: DAY_NAMES[day - 1]),
    "ddd": ("weekday", lambda day: DAY_NAMES[day - 1][:3]),
    "dd": ("day", "{:02d}".format),
    "d": ("weekday", lambda day: DAY_NAMES[day - 1][0]),
    "HH": ("hour", "{:02d}".format),
    "MM": ("minute", "{:02d}".format),
    "SS": ("millisecond", lambda millisecond: f"{millisecond // 1000:02d}"),
    "FFF": ("millisecond", lambda millisecond: f"{millisecond % 1000:03d}"),
    "AM": ("hour", lambda hour: "AM" if hour < 12 else "PM"),
    "QQ": ("month", lambda month: f"Q{(month + 2) // 3}"),
}
_TWELVE_HOURS: _Writer = ("hour", lambda hour: f"{(hour - 1) % 12 + 1:2d}")


def default_format(serials: Floats, *, time_only: bool = False) -> str:
    """Return the one format that shows all there is to show of these serials."""
    days = calendar_days(serials)
    has_time = bool(milliseconds_into(days, serials).any())
    if time_only or (has_time and not days.any()):
        return NUMBERED_FORMATS[16]
    return NUMBERED_FORMATS[0 if has_time else 1]


def write_dates(serials: Floats, date_format: str) -> list[str]:
    """Return each serial as text: rounded to the millisecond, then cut to the fields shown."""
    tokens, literals = split_format(date_format)
    year, month, day, hour, minute, second = decompose(serials).T
    fields = {
        "year": year,
        "month": np.maximum(month, 1),  # day 0 is written 00-Jan-0000
        "day": day,
        "weekday": day_of_week(calendar_days(serials)),
        "hour": hour,
        "minute": minute,
        "millisecond": np.rint(1000 * second),
    }
    texts = np.full(serials.size, literals[0])
    for token, after in zip(tokens, literals[1:], strict=True):
        field, write = _TWELVE_HOURS if token == "HH" and "AM" in tokens else _WRITERS[token]
        values, places = np.unique(fields[field], return_inverse=True)
        pieces = np.array([write(int(value)) + after for value in values], dtype=str)
        texts = np.char.add(texts, pieces[places])
    return list(texts.tolist())
