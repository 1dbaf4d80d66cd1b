"""Business days and holidays: isbusday, busdate, holidays and nyseclosures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import as_array, is_omitted
from matcompat.conventions.errors import ArgumentError, require
from matcompat.conventions.numeric import flag_array, only, real_array
from matcompat.conventions.shapes import pair_up, shaped
from matcompat.conventions.words import choice_array, is_text
from matcompat.dates import business
from matcompat.dates.arguments import Kind, array_kind, in_kind, read_dates
from matcompat.dates.matlab.options import read_holidays
from matcompat.dates.serials import Integers, calendar_days, passing_nan
from matcompat.numerics import Floats

# Even places search forward; the last two stay within the month.
_DIRECTIONS = ("follow", "previous", "modifiedfollow", "modifiedprevious")


def isbusday(Date: Any, Holiday: Any = None, Weekend: Any = None) -> Any:
    """Tell which dates are business days.

    Parameters
    ----------
    Date : date or array of dates
        Serials, text or datetimes. NaN and NaT are not business days.
    Holiday : array of dates, optional
        Replaces the NYSE's holidays; 0 or NaT means none.
    Weekend : seven flags, default [1, 0, 0, 0, 0, 0, 1]
        1 for each day of the weekend, Sunday first.

    Returns
    -------
    bool or ndarray
        Shaped like `Date`.

    Examples
    --------
    >>> isbusday(["3-Jul-2017", "4-Jul-2017"])
    array([ True, False])
    """
    serials = read_dates("Date", Date).serials
    calendar = business.make_calendar(read_holidays("Holiday", Holiday)[0], _read_weekend(Weekend))
    is_open = passing_nan(
        lambda known: business.is_open(calendar_days(known), calendar), serials.ravel()
    )
    return shaped(is_open == 1, serials.shape)


def busdate(Date: Any, DirFlag: Any = 1, Holiday: Any = None, Weekend: Any = None) -> Any:
    """Return the nearest business day strictly after, or strictly before, a date.

    Parameters
    ----------
    Date : date or array of dates
        Serials, text or datetimes. A datetime keeps its time of day.
    DirFlag : int, str or array, default 1
        1 or ``'follow'``; -1 or ``'previous'``; or ``'modifiedfollow'`` and
        ``'modifiedprevious'``, which search the other way rather than leave the month.
    Holiday, Weekend : optional
        As for `isbusday`.

    Returns
    -------
    float, date or ndarray
        Datetimes if `Date` or `Holiday` holds datetimes, and otherwise serials.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(busdate("3-Jul-2017", [1, -1]))
    ['05-Jul-2017', '30-Jun-2017']
    """
    dates = read_dates("Date", Date)
    closed, holiday_kind = read_holidays("Holiday", Holiday)
    calendar = business.make_calendar(closed, _read_weekend(Weekend))
    (serials, directions), shape = pair_up(Date=dates.serials, DirFlag=_read_directions(DirFlag))

    def move(serials: Floats, directions: Floats) -> Floats:
        days = calendar_days(serials)
        found = business.next_open(days, directions % 2 == 0, directions >= 2, calendar)
        return found + (np.zeros(days.shape) if dates.kind is None else serials - days)

    result = passing_nan(move, serials, directions).reshape(shape)
    return in_kind(result, _first_kind(dates.kind, holiday_kind))


def holidays(Start: Any = None, End: Any = None, AltHolidays: Any = None) -> Any:
    """List the weekdays on which the NYSE is closed, from 1885 to 2070.

    Parameters
    ----------
    Start, End : date, optional
        The first and last date to list. Default: all.
    AltHolidays : array of dates, optional
        Replaces the NYSE's holidays.

    Returns
    -------
    ndarray
        Ascending: datetime64 if any argument holds datetimes, and otherwise serials.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(holidays("1-Jul-2017", "30-Nov-2017"))
    ['04-Jul-2017', '04-Sep-2017', '23-Nov-2017']
    """
    days, kind = read_holidays("AltHolidays", AltHolidays)
    return _between(business.nyse_holidays() if days is None else np.unique(days), Start, End, kind)


def nyseclosures(Start: Any = None, End: Any = None) -> Any:
    """List the NYSE's closures from 1885 to 2070, with those on Saturdays until 1952.

    Parameters
    ----------
    Start, End : date, optional
        The first and last date to list. Default: all.

    Returns
    -------
    ndarray
        Ascending: datetime64 if either argument is a datetime, and otherwise serials.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(nyseclosures("1-Feb-1899", "15-Feb-1899"), "ddd dd mmm")
    ['Sat 11 Feb', 'Mon 13 Feb']
    """
    return _between(business.nyse_closures(), Start, End, None)


def _between(days: Integers, Start: Any, End: Any, kind: Kind) -> Any:
    two_dimensional = False
    for name, value, keeps in (("Start", Start, np.greater_equal), ("End", End, np.less_equal)):
        if not is_omitted(value):
            bound = read_dates(name, value)
            if np.isnan(only(name, bound.serials)):
                raise ArgumentError(name, "must be a date, not NaN or NaT", value)
            days = days[keeps(days, calendar_days(bound.serials.ravel()))]
            kind = _first_kind(kind, bound.kind)
            two_dimensional |= bound.serials.ndim == 2
    serials = days.astype(np.float64)
    return in_kind(serials[:, np.newaxis] if two_dimensional else serials, kind)


def _first_kind(kind: Kind, fallback: Kind) -> Kind:
    """Return `kind`; for serials, the datetime64 that suits the other argument's datetimes."""
    return array_kind(fallback) if kind is None else kind


def _read_weekend(value: Any) -> tuple[bool, ...]:
    if is_omitted(value):
        return business.USUAL_WEEKEND
    flags = flag_array("Weekend", value).ravel()
    if flags.size != 7 or flags.all():
        rule = "must be seven flags, Sunday first, that leave a business day"
        raise ArgumentError("Weekend", rule, value)
    return tuple(flags == 1)


def _read_directions(value: Any) -> NDArray[np.intp]:
    array = as_array("DirFlag", 1 if is_omitted(value) else value)
    if is_text(array).any():
        return choice_array("DirFlag", array, _DIRECTIONS)
    signs = real_array("DirFlag", array)
    require("DirFlag", "must be 1, -1 or a word such as 'follow'", signs, np.abs(signs) == 1)
    return np.where(signs == 1, 0, 1)
