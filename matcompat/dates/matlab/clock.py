"""The computer's clock: today and now."""

from __future__ import annotations

import datetime
from typing import Any, Literal, overload

import numpy as np

from matcompat.conventions.kinds import TextLike
from matcompat.dates.arguments import in_kind, read_dates
from matcompat.dates.matlab.options import read_output_type


@overload
def today(OutputType: Literal["datenum"] | None = None) -> float: ...
@overload
def today(OutputType: Literal["datetime"]) -> np.datetime64: ...
@overload
def today(OutputType: TextLike | None) -> Any: ...
def today(OutputType: TextLike | None = None) -> Any:
    """Return the local date.

    Parameters
    ----------
    OutputType : {'datenum', 'datetime'}, default 'datenum'
        Return a serial, or a datetime64.

    Returns
    -------
    float or datetime64
        Today, at midnight.

    Examples
    --------
    >>> today() > 736875 and today().is_integer()
    True
    """
    serial = read_dates("Date", datetime.date.today()).serials
    return in_kind(serial, read_output_type(OutputType, None))


def now() -> float:
    """Return the local date and time.

    Returns
    -------
    float
        A serial, whose fraction is the time of day.

    Examples
    --------
    >>> today() <= now()
    True
    """
    return float(read_dates("Date", datetime.datetime.now()).serials)
