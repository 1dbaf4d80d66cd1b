"""Particular days of a month: nweekdate, lweekdate, thirdwednesday, fbusdate and lbusdate."""

from __future__ import annotations

from typing import Any

import numpy as np

from matcompat.conventions.kinds import DatesLike, RealLike, TextLike
from matcompat.conventions.numeric import whole_array
from matcompat.conventions.shapes import bare_or_tuple, output_count
from matcompat.dates import business, months
from matcompat.dates.arguments import in_kind
from matcompat.dates.matlab.calendars import read_calendar
from matcompat.dates.matlab.options import read_calendar_months, read_code, split_output_type
from matcompat.dates.serials import Integers, calendar_days, month_start, passing_nan
from matcompat.numerics import Floats

_WEDNESDAY = 4


def nweekdate(
    n: RealLike,
    Weekday: RealLike,
    Year: RealLike,
    Month: RealLike,
    Same: RealLike | None = 0,
    OutputType: TextLike | None = None,
) -> Any:
    """Return the date of a month's nth Monday, or other weekday.

    Arguments are scalars, or arrays of one size.

    Parameters
    ----------
    n : int or array
        1 to 5.
    Weekday : int or array
        1 for Sunday to 7 for Saturday.
    Year, Month : int or array
        The month, 1 to 12.
    Same : int or array, default 0
        If not 0, count only the weeks in which this weekday lies in the month too.
    OutputType : {'datenum', 'datetime'}, default 'datenum'
        Return serials, or datetime64.

    Returns
    -------
    float, datetime64 or ndarray
        0, or NaT, where the month has no such day.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(nweekdate(3, 6, 2021, [6, 9]))
    ['18-Jun-2021', '17-Sep-2021']
    """
    return _weekday(whole_array("n", n, 1, 5, nan=True), Weekday, Year, Month, Same, OutputType)


def lweekdate(
    Weekday: RealLike,
    Year: RealLike,
    Month: RealLike,
    Same: RealLike | None = 0,
    OutputType: TextLike | None = None,
) -> Any:
    """Return the date of a month's last Monday, or other weekday.

    Parameters
    ----------
    Weekday, Year, Month, Same, OutputType
        As for `nweekdate`.

    Returns
    -------
    float, datetime64 or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(lweekdate(2, 2021, 6, [0, 6]))
    ['28-Jun-2021', '21-Jun-2021']
    """
    return _weekday(np.asarray(-1.0), Weekday, Year, Month, Same, OutputType)


def thirdwednesday(
    Month: RealLike, Year: RealLike, OutputType: TextLike | None = None, *, nargout: int = 1
) -> Any:
    """Return a month's third Wednesday, when a three-month deposit of a futures contract begins.

    Parameters
    ----------
    Month, Year : int or array
        The month comes first.
    OutputType : {'datenum', 'datetime'}, default 'datenum'
        Return serials, or datetime64.
    nargout : int, default 1
        With 2, return the dates three calendar months later as well.

    Returns
    -------
    BeginDates, EndDates : float, datetime64 or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(thirdwednesday(10, 2002, nargout=2))
    ['16-Oct-2002', '16-Jan-2003']
    """
    count, (_, kind) = output_count(nargout, 2), split_output_type(OutputType)
    begin = np.asarray(nweekdate(3, _WEDNESDAY, Year, Month))
    end = passing_nan(
        lambda known: months.add_months(calendar_days(known), np.array(3)), begin.ravel()
    )
    outputs = begin, end.reshape(begin.shape)
    return bare_or_tuple([in_kind(serials, kind) for serials in outputs[:count]])


def fbusdate(
    Year: RealLike,
    Month: RealLike,
    Holiday: DatesLike | None = None,
    Weekend: RealLike | None = None,
    OutputType: TextLike | None = None,
) -> Any:
    """Return a month's first business day.

    Parameters
    ----------
    Year, Month : int or array
        Scalars, or arrays of one size.
    Holiday, Weekend : optional
        As for `isbusday`.
    OutputType : {'datenum', 'datetime'}, default 'datenum'
        Return serials, or datetime64.

    Returns
    -------
    float, datetime64 or ndarray
        Shaped like `Year` and `Month`.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(fbusdate(2017, [1, 2]))
    ['03-Jan-2017', '01-Feb-2017']
    """
    return _business_day(Year, Month, Holiday, Weekend, OutputType, is_first=True)


def lbusdate(
    Year: RealLike,
    Month: RealLike,
    Holiday: DatesLike | None = None,
    Weekend: RealLike | None = None,
    OutputType: TextLike | None = None,
) -> Any:
    """Return a month's last business day.

    Parameters
    ----------
    Year, Month, Holiday, Weekend, OutputType
        As for `fbusdate`.

    Returns
    -------
    float, datetime64 or ndarray
        Shaped like `Year` and `Month`.

    Examples
    --------
    >>> from matcompat import datestr
    >>> datestr(lbusdate(2018, 3))
    '29-Mar-2018'
    """
    return _business_day(Year, Month, Holiday, Weekend, OutputType, is_first=False)


def _weekday(n: Floats, Weekday: Any, Year: Any, Month: Any, *optional: Any) -> Any:
    """Return the nth such weekday, or with n of -1 the last."""
    (Same,), kind = split_output_type(*optional)
    weekday = whole_array("Weekday", Weekday, 1, 7, nan=True)
    columns, shape = read_calendar_months(
        Year, Month, n=n, Weekday=weekday, Same=read_code("Same", Same, 7)
    )

    def find(*known: Floats) -> Floats:
        month, n, weekday, same = (column.astype(np.int64) for column in known)
        first, last = months.weekdays_in_month(month, weekday, same)
        found = np.where(n < 0, last, first + 7 * (n - 1))
        return np.where(found <= last, found, 0.0 if kind is None else np.nan)

    return in_kind(passing_nan(find, *columns).reshape(shape), kind)


def _business_day(Year: Any, Month: Any, *optional: Any, is_first: bool) -> Any:
    (Holiday, Weekend), kind = split_output_type(*optional)
    (month,), shape = read_calendar_months(Year, Month)

    def outside(known: Floats) -> Integers:
        """Return the day before the month, or the day after it."""
        counted = known.astype(np.int64)
        return month_start(counted) - 1 if is_first else month_start(counted + 1)

    serials = passing_nan(outside, month)
    calendar, _ = read_calendar(Holiday, Weekend, serials)
    found = passing_nan(
        lambda known: business.next_open(calendar_days(known), is_first, False, calendar), serials
    )
    return in_kind(found.reshape(shape), kind)
