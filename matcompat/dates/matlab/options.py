"""Arguments that several of MATLAB's date functions share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import is_omitted
from matcompat.conventions.numeric import whole_array
from matcompat.conventions.words import choice
from matcompat.dates.arguments import MILLISECONDS, Kind, read_dates
from matcompat.dates.bases import BASES, LAST_BASIS, DayCountBasis
from matcompat.dates.serials import LAST_YEAR, Integers, calendar_days, passing_nan
from matcompat.numerics import Floats


def read_code(name: str, value: Any, last: int) -> Floats:
    """Return an optional code from 0, its default, to `last`."""
    return whole_array(name, 0 if is_omitted(value) else value, 0, last)


def read_basis(value: Any) -> Floats:
    """Return the numbers of day-count bases."""
    return read_code("Basis", value, LAST_BASIS)


def read_years(name: str, value: Any) -> Floats:
    """Return calendar years; NaN passes."""
    return whole_array(name, value, -LAST_YEAR, LAST_YEAR, nan=True)


def read_months(name: str, value: Any) -> Floats:
    """Return numbers of months, of either sign; NaN passes."""
    return whole_array(name, value, -12 * LAST_YEAR, 12 * LAST_YEAR, nan=True)


def read_holidays(name: str, value: Any) -> tuple[Integers | None, Kind]:
    """Return the holidays (None for the default; 0 and NaT are none), and their kind."""
    dates = read_dates(name, [] if is_omitted(value) else value)
    if not dates.serials.size:
        return None, None
    return calendar_days(dates.serials[~np.isnan(dates.serials) & (dates.serials != 0)]), dates.kind


def read_output_type(value: Any, default: Kind) -> Kind:
    """Return the kind of date that 'datenum' or 'datetime' asks for."""
    if is_omitted(value):
        return default
    if choice("OutputType", value, ("datenum", "datetime")) == "datenum":
        return None
    return MILLISECONDS if default is None else default


def by_basis(function: Callable[..., NDArray[Any]], numbers: Floats, *columns: Floats) -> Floats:
    """Return ``function(basis, *columns)``, each row under its own basis. NaN passes."""

    def under(basis: DayCountBasis, rows: slice | NDArray[np.bool_]) -> Floats:
        return passing_nan(lambda *known: function(basis, *known), *(c[rows] for c in columns))

    if numbers.size and (numbers == numbers[0]).all():
        return under(BASES[int(numbers[0])], slice(None))
    result = np.empty(numbers.shape)
    for number in np.unique(numbers):
        rows = numbers == number
        result[rows] = under(BASES[int(number)], rows)
    return result
