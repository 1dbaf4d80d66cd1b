"""Serials written as text."""

from collections.abc import Callable
from typing import NamedTuple

from matcompat.conventions.numeric import Floats
from matcompat.dates.formats import DAY_NAMES, MONTH_NAMES, NUMBERED_FORMATS, split_format
from matcompat.dates.serials import calendar_days, day_of_week, decompose, milliseconds_into


class _Moment(NamedTuple):
    year: int
    month: int
    day: int
    hour: int
    minute: int
    millisecond: int
    weekday: int


_WRITERS: dict[str, Callable[[_Moment], str]] = {
    "yyyy": lambda t: f"{t.year:04d}",
    "yy": lambda t: f"{t.year % 100:02d}",
    "mmmm": lambda t: MONTH_NAMES[t.month - 1],
    "mmm": lambda t: MONTH_NAMES[t.month - 1][:3],
    "mm": lambda t: f"{t.month:02d}",
    "m": lambda t: MONTH_NAMES[t.month - 1][0],
    "dddd": lambda t: DAY_NAMES[t.weekday - 1],
    "ddd": lambda t: DAY_NAMES[t.weekday - 1][:3],
    "dd": lambda t: f"{t.day:02d}",
    "d": lambda t: DAY_NAMES[t.weekday - 1][0],
    "HH": lambda t: f"{t.hour:02d}",
    "MM": lambda t: f"{t.minute:02d}",
    "SS": lambda t: f"{t.millisecond // 1000:02d}",
    "FFF": lambda t: f"{t.millisecond % 1000:03d}",
    "AM": lambda t: "AM" if t.hour < 12 else "PM",
    "QQ": lambda t: f"Q{(t.month + 2) // 3}",
}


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
    writers = dict(_WRITERS)
    if "AM" in tokens:
        writers["HH"] = lambda t: f"{(t.hour - 1) % 12 + 1:2d}"
    pieces = [(writers[token], after) for token, after in zip(tokens, literals[1:], strict=True)]

    fields = decompose(serials)
    fields[:, 1] = fields[:, 1].clip(min=1)  # day 0 is written 00-Jan-0000
    fields[:, 5] *= 1000
    rows = fields.round().astype(int).tolist()
    weekdays = day_of_week(calendar_days(serials)).tolist()
    moments = (_Moment._make([*row, weekday]) for row, weekday in zip(rows, weekdays, strict=True))
    return [literals[0] + "".join(write(t) + after for write, after in pieces) for t in moments]
