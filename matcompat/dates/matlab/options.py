"""Arguments that several of MATLAB's date functions share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import is_omitted
from matcompat.conventions.numeric import whole_array
from matcompat.conventions.shapes import Shape, pair_up
from matcompat.conventions.words import choice
from matcompat.dates.arguments import MILLISECONDS, Kind
from matcompat.dates.bases import BASES, LAST_BASIS, DayCountBasis
from matcompat.dates.serials import LAST_YEAR, passing_nan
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


def read_output_type(value: Any, default: Kind) -> Kind:
    """Return the kind of date that 'datenum' or 'datetime' asks for."""
    if is_omitted(value):
        return default
    if choice("OutputType", value, ("datenum", "datetime")) == "datenum":
        return None
    return MILLISECONDS if default is None else default


def split_output_type(*optional: Any) -> tuple[list[Any], Kind]:
    """Return optional arguments, and the kind that the last one given may name in their place."""
    *others, output_type = optional
    for place in reversed(range(len(others))):
        if not is_omitted(output_type):
            break
        if isinstance(word := others[place], str) and word.lower() in ("datenum", "datetime"):
            others[place], output_type = None, word
    return others, read_output_type(output_type, None)


def read_calendar_months(Year: Any, Month: Any, **others: Floats) -> tuple[list[Floats], Shape]:
    """Return months counted from January of year 0, then the other arguments; and their shape."""
    (year, month, *rest), shape = pair_up(
        Year=read_years("Year", Year), Month=whole_array("Month", Month, 1, 12, nan=True), **others
    )
    return [12 * year + month - 1, *rest], shape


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
