"""One field of a date: year, month and day."""

from __future__ import annotations

from typing import Any

from matcompat.conventions.kinds import DateLike
from matcompat.conventions.shapes import shaped
from matcompat.dates.arguments import read_dates
from matcompat.dates.serials import decompose, passing_nan


def year(Date: DateLike) -> Any:
    """Return the year of a date.

    Parameters
    ----------
    Date : date or array of dates
        Serials, text or datetimes. NaN and NaT give NaN.

    Returns
    -------
    float or ndarray
        Shaped like `Date`.

    Examples
    --------
    >>> year("29-Jun-2017")
    2017.0
    """
    return _field(Date, 0)


def month(Date: DateLike) -> Any:
    """Return the month of a date, 1 to 12.

    Parameters
    ----------
    Date : date or array of dates
        Serials, text or datetimes. NaN and NaT give NaN.

    Returns
    -------
    float or ndarray
        Shaped like `Date`.

    Examples
    --------
    >>> month("29-Jun-2017")
    6.0
    """
    return _field(Date, 1)


def day(Date: DateLike) -> Any:
    """Return the day of the month, 1 to 31.

    Parameters
    ----------
    Date : date or array of dates
        Serials, text or datetimes. NaN and NaT give NaN.

    Returns
    -------
    float or ndarray
        Shaped like `Date`.

    Examples
    --------
    >>> day("29-Jun-2017")
    29.0
    """
    return _field(Date, 2)


def _field(Date: Any, place: int) -> Any:
    serials = read_dates("Date", Date).serials
    return shaped(passing_nan(decompose, serials.ravel())[:, place].copy(), serials.shape)
