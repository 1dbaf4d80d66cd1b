"""One date read from text, with or without a format. Nothing is guessed.

dateutil reads ISO 8601 only: its general parser changes the order of day and month from one text
to the next, and fills gaps from today's date.
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from dateutil.parser import isoparse

from matcompat.dates.formats import DAY_NAMES, MAX_TEXT_LENGTH, MONTH_NAMES, split_format
from matcompat.dates.slips import MINUTE_OR_MONTH, format_meant

TIME_ONLY = "a time alone"
MONTH_FIRST = "month/day/year"
_YEAR_FIRST = "year-month-day"
_DAY_THEN_NAME = "day, then month name"
_NAME_THEN_DAY = "month name, then day"


class UnreadableDateError(ValueError):
    """Text that is no date, or a format that can read none.

    The message is the broken rule. `formats` may read the text, and are yet to be tried on it.
    """

    def __init__(self, rule: str, *formats: str) -> None:
        super().__init__(rule)
        self.formats = formats


class Fields(NamedTuple):
    """A date as it was written, before any carry, and the order in which it was written."""

    year: int
    month: int
    day: float
    seconds: float
    layout: str
    rest: str = ""  # the text after the format's end, which is ignored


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
    r"(?:^|[ ,/]{1,3})(?P<hour>\d\d?|\d{3,9}(?=:))"
    r"(?::(?P<minute>\d\d?)(?::(?P<second>\d\d?)(?:\.(?P<fraction>\d+))?)?|(?= ?[ap]m))"
    r" ?(?P<half>[ap]m)?$",
    re.ASCII,
)
_ISO_WITH_TIME = re.compile(r"\d{4}-?\d\d-?\d\d(t\d| [\d:.]+(z|[-+][\d:]+)$)", re.ASCII)

_WEEKDAY = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?".lower() for name in DAY_NAMES) + ")"
# token: (the field it fills, its pattern, its pattern when it touches another number)
_TOKENS = {
    "yyyy": ("year", r"\d{4}", r"\d{4}"),
    "yy": ("year", r"\d{4}|\d\d?", r"\d{4}|\d\d"),
    "QQ": ("quarter", "q[1-4]", None),
    "mmmm": ("name", "[a-z]{3,9}", None),
    "mmm": ("name", "[a-z]{3,9}", None),
    "mm": ("month", r"\d\d?", r"\d\d"),
    "dddd": ("weekday", _WEEKDAY, None),
    "ddd": ("weekday", _WEEKDAY, None),
    "dd": ("day", r"\d\d?", r"\d\d"),
    "d": ("weekday", "[smtwf]", None),
    "HH": ("hour", r"\d{1,9}", r"\d\d"),
    "MM": ("minute", r"\d\d?", r"\d\d"),
    "SS": ("second", r"\d\d?", r"\d\d"),
    "FFF": ("fraction", r"\d+", r"\d{3}"),
    "AM": ("half", "[ap]m", None),
}
_TIME_TOKENS = {"hour": "HH", "minute": "MM", "second": "SS", "fraction": "FFF", "half": "PM"}
# Texts that need a format, and those that may suit them.
_GUESSES = [
    (r"(19|2[0-2])\d\d(0\d|1[0-2])\d\d", ("yyyymmdd",)),
    (r"\d{8}", ("yyyymmdd", "ddmmyyyy", "mmddyyyy")),
    (r"\d{12}|\d{14}", ("yyyymmddHHMM", "yyyymmddHHMMSS")),
    (r"[a-z]{3,9}-?\d\d", ("mmm-yy", "mmm-dd", "mmmyy", "mmmdd")),
    (r"q\d\W?\d+", ("QQ-yyyy", "QQ yyyy", "QQ/yyyy")),
    (r"\d+\W?q\d", ("yyyyQQ", "yyyy-QQ", "yyyy QQ")),
]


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
            if len(found.get("hour") or "") > 2 and date and not found.get("year"):
                break  # those digits are the year
            if layout == MONTH_FIRST:
                _refuse_day_first(match, time)
            return _fields(found, pivot, layout)
    for shape, formats in _GUESSES:
        if re.fullmatch(shape, text):
            raise UnreadableDateError("is ambiguous without a format", *formats)
    raise UnreadableDateError(
        "must be a date such as '29-Jun-2017', '6/29/2017' or '2017-06-29', or be given a format"
    )


def format_reader(date_format: str, pivot: int | None = None) -> Callable[[str], Fields]:
    """Return a reader of text in one of MATLAB's formats."""
    meant = [other] if (other := format_meant(date_format)) else []
    slip = f" ({MINUTE_OR_MONTH})" * len(meant)
    tokens, literals = split_format(date_format.strip())
    if not tokens or not _TOKENS.keys() >= set(tokens):
        raise UnreadableDateError("must have date fields, and no lone m, to read text", *meant)
    fields = [re.sub("name|quarter", "month", _TOKENS[token][0]) for token in tokens]
    if len(set(fields)) < len(fields):
        raise UnreadableDateError(f"must have each field once ({MINUTE_OR_MONTH})", *meant)
    pattern = _pattern(tokens, literals)
    layout = TIME_ONLY if {"year", "month", "day"}.isdisjoint(fields) else date_format

    def read(text: str) -> Fields:
        text = _tidy(text)
        try:
            if not (match := pattern.match(text)):
                raise UnreadableDateError(f"must match the format {date_format!r}")
            found = match.groupdict()
            found["fraction"] = found.get("fraction", "")[:3]
            return _fields(found, pivot, layout)._replace(rest=text[match.end() :].strip())
        except UnreadableDateError as error:
            rule = f"does not fit its format{slip}" if meant else str(error)
            raise UnreadableDateError(rule, *meant) from None

    return read


def working_formats(error: UnreadableDateError, texts: Sequence[str]) -> list[str]:
    """Return those of an error's formats that read all the texts, and drop none of their digits."""

    def works(date_format: str) -> bool:
        try:
            rests = (date.rest for date in map(format_reader(date_format), texts))
            return not any(re.search(r"\d", rest) or has_half_day(rest) for rest in rests)
        except UnreadableDateError:
            return False

    return [candidate for candidate in error.formats if works(candidate)]


def first_in_doubt(dates: Sequence[Fields]) -> int | None:
    """Return the first of some month-first dates that may be day-first, unless one settles it."""
    if any(date.day > 12 for date in dates):
        return None
    return next((at for at, date in enumerate(dates) if date.day != date.month), None)


def has_half_day(text: str) -> bool:
    """Tell whether tidied text holds an AM or a PM."""
    return bool(re.search(r"(?<![a-z])[ap]\.?m(?![a-z])", text))


def _pattern(tokens: list[str], literals: list[str]) -> re.Pattern[str]:
    """Return the pattern of a format. It may end before the text does, but not within a number."""
    numeric = [False, *(_TOKENS[token][2] is not None for token in tokens), False]
    pattern = _literal(literals[0])
    for i, token in enumerate(tokens):
        field, digits, fixed = _TOKENS[token]
        follows, precedes = numeric[i] and not literals[i], numeric[i + 2] and not literals[i + 1]
        if token == "HH" and precedes and not follows:
            digits = r"\d\d?"  # a time kept as a number loses its leading zero
        elif fixed and (precedes or (follows and token != "FFF")):
            digits = fixed
        pattern += f"(?P<{field}>{digits}){_literal(literals[i + 1])}"
    ends_in_a_number = (numeric[-2] or tokens[-1] == "QQ") and not literals[-1]
    return re.compile(pattern + (r"(?!\d)" if ends_in_a_number else ""), re.ASCII)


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


def _refuse_day_first(date: re.Match[str], time: re.Match[str] | None) -> None:
    gap = date.groupdict().get("gap")
    day_first = int(date["month"]) > 12
    if not gap or not (day_first or gap == "."):
        return
    rest = gap + "y" * len(date["year"]) if date["year"] else ""
    if time:  # its fields become tokens, and the text between them stays
        end = time.start()
        for field, token in _TIME_TOKENS.items():
            if time[field]:
                rest, end = rest + time.string[end : time.start(field)] + token, time.end(field)
    if day_first:
        raise UnreadableDateError("is day-first", f"dd{gap}mm{rest}")
    raise UnreadableDateError("is ambiguous without a format", f"dd.mm{rest}", f"mm.dd{rest}")


def _fields(found: Mapping[str, str | None], pivot: int | None, layout: str) -> Fields:
    digits, name, half = found.get("year"), found.get("name"), found.get("half")
    year = int(digits) if digits else current_year()
    if digits and len(digits) <= 2:
        first = current_year() - 50 if pivot is None else pivot
        year = first + (year - first) % 100

    month = _MONTHS.get(name, 0) if name else int(found.get("month") or 1)
    if quarter := found.get("quarter"):
        month = 3 * int(quarter[1]) - 2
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
