"""One date read from text, with or without a format. Nothing is guessed.

dateutil reads ISO 8601 only: its general parser changes the order of day and month from one text
to the next, and fills gaps from today's date.
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple

from dateutil.parser import isoparse

from matcompat.dates.formats import DAY_NAMES, MAX_TEXT_LENGTH, MONTH_NAMES, split_format

TIME_ONLY = "a time alone"
MONTH_FIRST = "month/day/year"
_YEAR_FIRST = "year-month-day"
_DAY_THEN_NAME = "day, then month name"
_NAME_THEN_DAY = "month name, then day"


class UnreadableDateError(ValueError):
    """Text that is no date, or a format that can read none. The message is the broken rule."""


class Fields(NamedTuple):
    """A date as it was written, before any carry, and the order in which it was written."""

    year: int
    month: int
    day: float
    seconds: float
    layout: str


_MONTHS = {
    name[:length].lower(): number
    for number, name in enumerate(MONTH_NAMES, start=1)
    for length in range(3, len(name) + 1)
}
_PASTED = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-") | dict.fromkeys(
    map(ord, "\u200b\u200e\u200f\u2060\ufeff"), ""
)

_YEAR, _LONG_YEAR = r"(?P<year>\d{4}|\d\d)", r"(?P<year>\d{4})"
_MONTH, _NAME, _DAY = r"(?P<month>\d\d?)", r"(?P<name>[a-z]{3,9})", r"(?P<day>\d\d?)"
_GAP = r"[-/., ]{0,3}"
_DATE_LAYOUTS = [
    (re.compile(pattern, re.ASCII), layout)
    for pattern, layout in [
        (rf"{_DAY}{_GAP}{_NAME}(?:{_GAP}{_YEAR})?", _DAY_THEN_NAME),
        (rf"{_NAME}{_GAP}{_DAY}[-/., ]{{1,3}}{_YEAR}", _NAME_THEN_DAY),
        (rf"{_NAME}\.? {_DAY}", _NAME_THEN_DAY),
        (rf"{_NAME}{_GAP}{_LONG_YEAR}", _NAME_THEN_DAY),
        (rf"{_LONG_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}", _YEAR_FIRST),
        (rf"{_LONG_YEAR}(?P<gap>[-/. ]){_MONTH}(?P=gap){_DAY}", _YEAR_FIRST),
        (rf"{_LONG_YEAR}[-/]{_MONTH}", _YEAR_FIRST),
        (rf"{_MONTH}(?P<gap>[-/.]){_DAY}(?:(?P=gap){_YEAR})?", MONTH_FIRST),
        (rf"{_MONTH}/{_LONG_YEAR}", MONTH_FIRST),
        ("", TIME_ONLY),
    ]
]
_TIME = re.compile(
    r"(?:^|[ ,/]{1,3})(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d?)(?::(?P<second>\d\d?)(?:\.(?P<fraction>\d+))?)?|(?= ?[ap]m))"
    r" ?(?P<half>[ap]m)?$",
    re.ASCII,
)
_ISO_WITH_TIME = re.compile(r"\d{4}-?\d\d-?\d\d(t\d| [\d:.]+(z|[-+][\d:]+)$)", re.ASCII)

_WEEKDAY = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?".lower() for name in DAY_NAMES) + ")"
# token: (the field it fills, its pattern, its pattern when it touches another number)
_TOKENS = {
    "yyyy": ("year", r"\d{4}", r"\d{4}"),
    "yy": ("year", r"\d\d?", r"\d\d"),
    "mmmm": ("name", "[a-z]{3,9}", None),
    "mmm": ("name", "[a-z]{3,9}", None),
    "mm": ("month", r"\d\d?", r"\d\d"),
    "dddd": ("weekday", _WEEKDAY, None),
    "ddd": ("weekday", _WEEKDAY, None),
    "dd": ("day", r"\d\d?", r"\d\d"),
    "d": ("weekday", "[smtwf]", None),
    "HH": ("hour", r"\d\d?", r"\d\d"),
    "MM": ("minute", r"\d\d?", r"\d\d"),
    "SS": ("second", r"\d\d?", r"\d\d"),
    "FFF": ("fraction", r"\d{1,3}", r"\d{3}"),
    "AM": ("half", "[ap]m", None),
}


def current_year() -> int:
    """Return the year that fills a missing one, and that centres the two-digit years."""
    return datetime.date.today().year


def read_unformatted(text: str, pivot: int | None = None) -> Fields:
    """Read the forms that MATLAB reads without a format, and ISO 8601."""
    text = _tidy(text)
    if _ISO_WITH_TIME.match(text):
        return _read_iso(text)
    time = _TIME.search(text)
    date = text[: time.start()] if time else text
    for pattern, layout in _DATE_LAYOUTS:
        if text and (match := pattern.fullmatch(date)):
            found = match.groupdict() | (time.groupdict() if time else {})
            if layout == MONTH_FIRST:
                _refuse_day_first(found)
            return _fields(found, pivot, layout)
    if re.fullmatch(r"\d{8}", text):
        raise UnreadableDateError("needs a format to be read, such as 'yyyymmdd'")
    if re.fullmatch(r"[a-z]{3,9}-?\d\d", text):
        hint = "'mmm-yy' or 'mmm-dd'" if "-" in text else "'mmmyy' or 'mmmdd'"
        raise UnreadableDateError(f"is ambiguous and needs a format, {hint}")
    raise UnreadableDateError(
        "must be a date such as '29-Jun-2017', '6/29/2017' or '2017-06-29', or be given a format"
    )


def format_reader(date_format: str, pivot: int | None = None) -> Callable[[str], Fields]:
    """Return a reader of text in one of MATLAB's formats."""
    tokens, literals = split_format(date_format.strip())
    if not tokens or not _TOKENS.keys() >= set(tokens):
        raise UnreadableDateError("must have date fields, and neither 'm' nor 'QQ', to read text")
    fields = [_TOKENS[token][0].replace("name", "month") for token in tokens]
    if len(set(fields)) < len(fields):
        raise UnreadableDateError("must have each field once (mm is the month, MM the minute)")

    numeric = [False, *(_TOKENS[token][2] is not None for token in tokens), False]
    pattern = _literal(literals[0])
    for i, token in enumerate(tokens):
        field, free, fixed = _TOKENS[token]
        touches = (numeric[i] and not literals[i]) or (numeric[i + 2] and not literals[i + 1])
        pattern += f"(?P<{field}>{fixed if touches and fixed else free}){_literal(literals[i + 1])}"
    compiled = re.compile(pattern, re.ASCII)

    def read(text: str) -> Fields:
        match = compiled.fullmatch(_tidy(text))
        if not match:
            raise UnreadableDateError(f"must match the format {date_format!r}")
        has_date = not {"year", "month", "day"}.isdisjoint(fields)
        return _fields(match.groupdict(), pivot, date_format if has_date else TIME_ONLY)

    return read


def mistakes_minute_for_month(date_format: str) -> bool:
    """Tell whether a format is like 'yyyy-MM-dd', which puts every date in January."""
    tokens = set(split_format(date_format)[0])
    return {"MM", "dd"} <= tokens and tokens.isdisjoint({"mm", "mmm", "mmmm", "HH"})


def _tidy(text: str) -> str:
    text = text.strip()
    if len(text) > MAX_TEXT_LENGTH:
        raise UnreadableDateError(f"must stay within the limit of {MAX_TEXT_LENGTH} characters")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_PASTED)
    return " ".join(text.lower().split())


def _literal(text: str) -> str:
    """Return the pattern of a format's literal text. datestr pads a 12-hour clock with a blank."""
    if not text:
        return ""
    words = " +".join(map(re.escape, _tidy(text).split()))
    return f" ?{words} ?" if words else " "


def _read_iso(text: str) -> Fields:
    try:
        moment = isoparse(text.upper())
    except (ValueError, OverflowError) as error:
        raise UnreadableDateError(f"must be valid ISO 8601 ({error})") from None
    seconds = seconds_since_midnight(moment)
    return Fields(moment.year, moment.month, moment.day, seconds, _YEAR_FIRST)


def seconds_since_midnight(moment: datetime.datetime) -> float:
    """Return the time on the wall clock, whatever the zone."""
    return 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6


def _refuse_day_first(found: Mapping[str, str | None]) -> None:
    gap = found.get("gap")
    day_first = int(found["month"] or 0) > 12
    if not gap or not (day_first or gap == "."):
        return
    rest = gap + "y" * len(found["year"]) if found["year"] else ""
    tokens = {"hour": " HH", "minute": ":MM", "second": ":SS", "fraction": ".FFF", "half": " PM"}
    rest += "".join(token for field, token in tokens.items() if found.get(field))
    if day_first:
        raise UnreadableDateError(f"is day-first, so it needs the format 'dd{gap}mm{rest}'")
    raise UnreadableDateError(f"is ambiguous and needs a format, 'dd.mm{rest}' or 'mm.dd{rest}'")


def _fields(found: Mapping[str, str | None], pivot: int | None, layout: str) -> Fields:
    digits, name, half = found.get("year"), found.get("name"), found.get("half")
    year = int(digits) if digits else current_year()
    if digits and len(digits) <= 2:
        first = current_year() - 50 if pivot is None else pivot
        year = first + (year - first) % 100

    month = _MONTHS.get(name, 0) if name else int(found.get("month") or 1)
    if not 1 <= month <= 12:
        raise UnreadableDateError("must have an English month name, or a month from 1 to 12")

    hour = int(found.get("hour") or 0)
    if half:
        if hour > 12:
            raise UnreadableDateError("must have an hour of at most 12 with AM or PM")
        hour = hour % 12 + (12 if half == "pm" else 0)
    second = float(f"{found.get('second') or 0}.{found.get('fraction') or 0}")
    seconds = 3600 * hour + 60 * int(found.get("minute") or 0) + second
    return Fields(year, month, int(found.get("day") or 1), seconds, layout)
