"""NAG's Merton routines s30ja and s30jb, under the names of its Python interface.

NAG's `sigma` and `jvol` are not MATLAB's Sigma and JumpVol: `matlab_parameters` converts them.
The project is not affiliated with NAG.
"""

from __future__ import annotations

import contextlib
import math
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from matcompat.conventions.arrays import check_cells
from matcompat.conventions.errors import ArgumentError, InputError, require
from matcompat.conventions.kinds import RealLike, TextLike
from matcompat.conventions.numeric import only, real_array
from matcompat.conventions.shapes import common_length
from matcompat.conventions.words import single_text
from matcompat.models import series_grid
from matcompat.models.jumps import MAX_EXPECTED_JUMPS, Jumps
from matcompat.models.merton import Merton
from matcompat.numerics import Floats, LimitError

__all__ = [
    "NagValueError",
    "matlab_parameters",
    "opt_jumpdiff_merton_greeks",
    "opt_jumpdiff_merton_price",
]

_TINY = sys.float_info.min
_SAFE_RANGE = f"z <= {{0}} <= 1/z, where z = {_TINY:.3e}"
_PAST_A_LIMIT = -1
_SIGNS = {"C": 1, "P": -1}

# argument: (errno, the constraint, its test). Each test is phrased so that NaN fails it.
_CONSTRAINTS: dict[str, tuple[int, str, Callable[[Floats], Any]]] = {
    "x": (4, _SAFE_RANGE.format("x[i]"), lambda x: (x >= _TINY) & (x <= 1 / _TINY)),
    "s": (5, _SAFE_RANGE.format("s"), lambda s: (s >= _TINY) & (s <= 1 / _TINY)),
    "t": (6, f"t[i] >= z, where z = {_TINY:.3e}", lambda t: t >= _TINY),
    "sigma": (7, "sigma > 0", lambda sigma: sigma > 0),
    "r": (8, "r >= 0", lambda r: r >= 0),
    "lamda": (9, "lamda > 0", lambda lamda: lamda > 0),
    "jvol": (10, "0 <= jvol < 1", lambda jvol: (jvol >= 0) & (jvol < 1)),
}


class NagValueError(InputError):
    """An argument breaks one of NAG's constraints. It is a ValueError.

    Attributes
    ----------
    errno : int
        1 to 10, inferred from the order of NAG's arguments; -1 past a limit of this package.

    Examples
    --------
    >>> try:
    ...     opt_jumpdiff_merton_price("C", [55], 45, [0.25], 0.25, 0.1, 3, 1.5)
    ... except NagValueError as error:
    ...     print(error.errno, error)
    10 On entry, jvol must be finite and meet the constraint 0 <= jvol < 1; got 1.5
    """

    def __init__(self, message: str, errno: int = _PAST_A_LIMIT) -> None:
        super().__init__(message)
        self.errno = errno


class Greeks(NamedTuple):
    """The price and its eleven greeks, each with a row for a strike and a column for an expiry."""

    p: Floats
    delta: Floats
    gamma: Floats
    vega: Floats
    theta: Floats
    rho: Floats
    vanna: Floats
    charm: Floats
    speed: Floats
    colour: Floats
    zomma: Floats
    vomma: Floats


class MatlabParameters(NamedTuple):
    """The last four arguments of optSensByMertonNI."""

    Sigma: float
    MeanJ: float
    JumpVol: float
    JumpFreq: float


def opt_jumpdiff_merton_price(
    calput: TextLike,
    x: RealLike,
    s: RealLike,
    t: RealLike,
    sigma: RealLike,
    r: RealLike,
    lamda: RealLike,
    jvol: RealLike,
) -> Floats:
    """Return European option prices under Merton's jump diffusion, as NAG's s30ja does.

    Parameters
    ----------
    calput : {'C', 'P'}
        Call or put, in either case.
    x : array of m floats
        The strikes.
    s : float
        The price of the asset, which pays no dividend.
    t : array of n floats
        The times to expiry, in years.
    sigma : float
        The total volatility, jumps included, above 0.
    r : float
        The risk-free rate, continuously compounded, 0 or more.
    lamda : float
        Jumps a year, above 0.
    jvol : float
        The jumps' share of the variance, from 0 to below 1.

    Returns
    -------
    ndarray of shape (m, n)
        The prices.

    Raises
    ------
    NagValueError
        If an argument breaks a constraint.

    Examples
    --------
    >>> opt_jumpdiff_merton_price("C", [55.0], 45.0, [0.25], 0.25, 0.1, 3.0, 0.4).round(4)
    array([[0.2417]])
    """
    model, grid, _ = _read(calput, x, s, t, sigma, r, lamda, jvol)
    with _reported_as(_PAST_A_LIMIT):
        return series_grid.prices(model, grid)


def opt_jumpdiff_merton_greeks(
    calput: TextLike,
    x: RealLike,
    s: RealLike,
    t: RealLike,
    sigma: RealLike,
    r: RealLike,
    lamda: RealLike,
    jvol: RealLike,
) -> Greeks:
    """Return prices and eleven greeks under Merton's jump diffusion, as NAG's s30jb does.

    Parameters
    ----------
    calput, x, s, t, sigma, r, lamda, jvol
        As for `opt_jumpdiff_merton_price`.

    Returns
    -------
    named tuple of twelve ndarrays of shape (m, n)
        p, delta, gamma, vega, theta, rho, vanna, charm, speed, colour, zomma and vomma. Those in
        the volatility are in the total `sigma`, with `jvol` and `lamda` fixed; theta, charm and
        colour are minus the derivatives of p, delta and gamma in `t`.

    Raises
    ------
    NagValueError
        If an argument breaks a constraint.

    Examples
    --------
    >>> greeks = opt_jumpdiff_merton_greeks("C", [80, 90], 100, [0.5], 0.25, 0.08, 5, 0.25)
    >>> greeks.vega.round(4).tolist()
    [[8.1206], [18.5256]]
    """
    model, grid, total_volatility = _read(calput, x, s, t, sigma, r, lamda, jvol)
    with _reported_as(_PAST_A_LIMIT):
        return Greeks(*series_grid.greeks(model, grid, total_volatility))


def matlab_parameters(sigma: RealLike, lamda: RealLike, jvol: RealLike) -> MatlabParameters:
    """Convert NAG's model parameters to those of `optSensByMertonNI`.

    Parameters
    ----------
    sigma, lamda, jvol : float
        NAG's total volatility, jumps a year, and jumps' share of the variance.

    Returns
    -------
    named tuple
        Sigma, MeanJ, JumpVol and JumpFreq, in the order in which the pricers take them.

    Examples
    --------
    >>> matlab_parameters(sigma=0.5, lamda=3, jvol=0.75)
    MatlabParameters(Sigma=0.25, MeanJ=0.0, JumpVol=0.25, JumpFreq=3.0)
    """
    total, rate, share = _scalar("sigma", sigma), _scalar("lamda", lamda), _scalar("jvol", jvol)
    jump_volatility = total * (math.sqrt(share) / math.sqrt(rate))
    if not math.isfinite(jump_volatility):
        raise NagValueError(f"sigma {total} over lamda {rate} overflows double precision")
    return MatlabParameters(total * math.sqrt(1 - share), 0.0, jump_volatility, rate)


def _read(
    calput: Any, x: Any, s: Any, t: Any, sigma: Any, r: Any, lamda: Any, jvol: Any
) -> tuple[Merton, series_grid.OptionGrid, float]:
    """Check the arguments in the order of their error numbers."""
    with _reported_as(1):
        sign = _SIGNS.get((single_text("calput", calput) or "").upper())
        if sign is None:
            raise ArgumentError("calput", "must meet the constraint calput = 'C' or 'P'", calput)
    strikes, years = _vector("x", x, 2), _vector("t", t, 3)
    _constrain("x", strikes)
    spot = _scalar("s", s)
    _constrain("t", years)
    total_volatility, rate = _scalar("sigma", sigma), _scalar("r", r)
    volatility, *jump_parameters = matlab_parameters(sigma, lamda, jvol)
    model = Merton(volatility, Jumps(*jump_parameters))
    with _reported_as(_PAST_A_LIMIT):
        check_cells("len(x) * len(t)", strikes.size * years.size)
        jumps = model.jumps.expected_count(float(years.max()))
        if jumps > MAX_EXPECTED_JUMPS:
            rule = f"must stay within the limit of {MAX_EXPECTED_JUMPS:,.0f}"
            raise ArgumentError("lamda * t", rule, jumps)
    return model, series_grid.OptionGrid(sign, spot, strikes, years, rate), total_volatility


def _vector(name: str, value: Any, errno_if_empty: int) -> Floats:
    with _reported_as(_CONSTRAINTS[name][0]):
        values = real_array(name, value)
        length = common_length({name: values})
    with _reported_as(errno_if_empty):
        if not length:
            raise ArgumentError(f"len({name})", f"must meet the constraint len({name}) >= 1", 0)
    return values.ravel()


def _scalar(name: str, value: Any) -> float:
    with _reported_as(_CONSTRAINTS[name][0]):
        number = only(name, real_array(name, value))
    _constrain(name, np.asarray(number))
    return number


def _constrain(name: str, values: Floats) -> None:
    errno, constraint, holds = _CONSTRAINTS[name]
    with _reported_as(errno):
        rule = f"must be finite and meet the constraint {constraint}"
        require(name, rule, values, holds(values) & np.isfinite(values))


@contextlib.contextmanager
def _reported_as(errno: int) -> Iterator[None]:
    try:
        yield
    except (ArgumentError, LimitError) as error:
        raise NagValueError(f"On entry, {error}", errno) from None
