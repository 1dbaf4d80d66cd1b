"""The arguments that the Black-Scholes functions share. NaN passes, since quotes have gaps."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcompat.conventions.arrays import is_omitted
from matcompat.conventions.errors import require
from matcompat.conventions.numeric import extremes, real_array
from matcompat.conventions.shapes import Shape, pair_up
from matcompat.models.black import Market
from matcompat.numerics import Floats

_MAX_GROWTH = 300  # of |rate| * years, so that discounting cannot overflow


def read_market(
    Price: Any, Strike: Any, Rate: Any, Time: Any, Yield: Any, **others: NDArray[Any]
) -> tuple[Market, list[NDArray[Any]], Shape]:
    """Return the market and the other arguments, all of one length, and the result's shape."""
    (spot, strike, rate, years, dividend_yield, *rest), shape = pair_up(
        Price=not_negative("Price", Price),
        Strike=not_negative("Strike", Strike),
        Rate=_not_infinite("Rate", Rate),
        Time=not_negative("Time", Time),
        Yield=_not_infinite("Yield", 0.0 if is_omitted(Yield) else Yield),
        **others,
    )
    for name, rates in (("Rate", rate), ("Yield", dividend_yield)):
        with np.errstate(all="ignore"):
            within = ~(np.abs(rates * years) > _MAX_GROWTH)
        rule = f"times Time must stay within the limit of {_MAX_GROWTH}"
        require(name, rule, rates.reshape(shape), within.reshape(shape))
    return Market(spot, strike, rate, years, dividend_yield), rest, shape


def not_negative(name: str, value: Any) -> Floats:
    """Return finite numbers of 0 or more, and NaN."""
    values = real_array(name, value)
    least, greatest = extremes(values)
    if not (least >= 0 and greatest < math.inf):
        require(name, "must be finite and at least 0", values, ~((values < 0) | np.isinf(values)))
    return values


def _not_infinite(name: str, value: Any) -> Floats:
    values = real_array(name, value)
    require(name, "must be finite", values, ~np.isinf(values))
    return values
