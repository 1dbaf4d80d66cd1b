"""Black-Scholes prices and sensitivities, and Black's price of an option on a future."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from matcompat.conventions.kinds import RealLike
from matcompat.conventions.shapes import bare_or_tuple, output_count, shaped
from matcompat.finance.arguments import not_negative, read_market
from matcompat.models.black import Black
from matcompat.numerics import Floats

OUTPUT_NAMES = {
    "blsprice": ("Call", "Put"),
    "blsdelta": ("CallDelta", "PutDelta"),
    "blsgamma": ("Gamma",),
    "blsvega": ("Vega",),
    "blstheta": ("CallTheta", "PutTheta"),
    "blsrho": ("CallRho", "PutRho"),
    "blslambda": ("CallEl", "PutEl"),
    "blkprice": ("Call", "Put"),
}


def blsprice(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black-Scholes prices of European options.

    Arguments are scalars, or arrays of one size. NaN gives NaN, and zero time or volatility the
    limit.

    Parameters
    ----------
    Price, Strike : float or array
        Of the asset and of the option, 0 or more.
    Rate : float or array
        The risk-free rate, continuously compounded.
    Time : float or array
        The years to expiry.
    Volatility : float or array
        Yearly, 0 or more.
    Yield : float or array, default 0
        The dividend yield, continuously compounded.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    Call, Put : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> Call, Put = blsprice(100, 95, 0.1, 0.25, 0.5, nargout=2)
    >>> round(Call, 4), round(Put, 4)
    (13.6953, 6.3497)
    """
    return _both(Black.value, locals())


def blsdelta(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black-Scholes deltas: the derivatives in `Price`.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    CallDelta, PutDelta : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> CallDelta, PutDelta = blsdelta(50, 50, 0.1, 0.25, 0.3, nargout=2)
    >>> round(CallDelta, 4), round(PutDelta, 4)
    (0.5955, -0.4045)
    """
    return _both(Black.delta, locals())


def blsgamma(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return the Black-Scholes gamma: the second derivative in `Price`.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        There is one output.

    Returns
    -------
    Gamma : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> round(blsgamma(50, 50, 0.12, 0.25, 0.3), 4)
    0.0512
    """
    return _one(Black.gamma, locals())


def blsvega(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return the Black-Scholes vega, per 1.00 of `Volatility`.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        There is one output.

    Returns
    -------
    Vega : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> round(blsvega(50, 50, 0.12, 0.25, 0.3), 4)
    9.6035
    """
    return _one(Black.vega, locals())


def blstheta(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black-Scholes thetas, per year of passing time.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    CallTheta, PutTheta : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> CallTheta, PutTheta = blstheta(50, 50, 0.12, 0.25, 0.3, nargout=2)
    >>> round(CallTheta, 4), round(PutTheta, 4)
    (-8.963, -3.1404)
    """
    return _both(Black.theta, locals())


def blsrho(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black-Scholes rhos, per 1.00 of `Rate`.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    CallRho, PutRho : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> CallRho, PutRho = blsrho(50, 50, 0.12, 0.25, 0.3, nargout=2)
    >>> round(CallRho, 4), round(PutRho, 4)
    (6.6686, -5.4619)
    """
    return _both(Black.rho, locals())


def blslambda(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    Yield: RealLike | None = 0, *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black-Scholes elasticities: delta times `Price`, over the value.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility, Yield
        As for `blsprice`.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    CallEl, PutEl : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> CallEl, PutEl = blslambda(50, 50, 0.12, 0.25, 0.3, nargout=2)
    >>> round(CallEl, 4), round(PutEl, 4)
    (8.1274, -8.6466)
    """
    return _both(Black.elasticity, locals())


def blkprice(
    Price: RealLike, Strike: RealLike, Rate: RealLike, Time: RealLike, Volatility: RealLike,
    *, nargout: int = 1,
) -> Any:  # fmt: skip
    """Return Black's prices of European options on a future.

    Parameters
    ----------
    Price, Strike, Rate, Time, Volatility
        As for `blsprice`, with the price of the future as `Price`.
    nargout : int, default 1
        With 2, return the put's as well as the call's.

    Returns
    -------
    Call, Put : float or ndarray
        Shaped like the arguments.

    Examples
    --------
    >>> Call, Put = blkprice(20, 20, 0.09, 4 / 12, 0.25, nargout=2)
    >>> round(Call, 4), round(Put, 4)
    (1.1166, 1.1166)
    """
    return _both(Black.value, locals() | {"Yield": Rate})


def _both(output: Callable[[Black, int], Floats], given: Mapping[str, Any]) -> Any:
    return _evaluate([lambda black: output(black, 1), lambda black: output(black, -1)], given)


def _one(output: Callable[[Black], Floats], given: Mapping[str, Any]) -> Any:
    return _evaluate([output], given)


def _evaluate(outputs: list[Callable[[Black], Floats]], given: Mapping[str, Any]) -> Any:
    count = output_count(given["nargout"], len(outputs))
    market, (volatility,), shape = read_market(
        *(given[name] for name in ("Price", "Strike", "Rate", "Time", "Yield")),
        Volatility=not_negative("Volatility", given["Volatility"]),
    )
    with np.errstate(all="ignore"):  # the limits pass through infinities
        black = Black(market, volatility)
        return bare_or_tuple([shaped(output(black), shape) for output in outputs[:count]])
