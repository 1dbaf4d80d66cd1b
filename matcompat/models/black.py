"""Black's model, and its implied volatility.

With discounted asset A and cash B, x = -|ln(A / B)|, the spread v = volatility * sqrt(years),
h = x / v and t = v / 2, the option that is out of the money is worth sqrt(A B) times

    b = w * (Y(h + t) - Y(h - t)),    where w = db/dv = exp(-(h^2 + t^2) / 2) / sqrt(2 pi)

and Y = N / N' is Mills's ratio. It lacks w * (Y(-h - t) + Y(h - t)) of its upper bound. Both keep
their relative accuracy however small they are. NaN passes through.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import erfcx, ndtr, ndtri_exp

from matcompat.numerics import EPSILON, Floats, blocks, log_ratio

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_OPTIONS_IN_CACHE = 8192
_NARROW = 2e-4  # a t below which Y(h + t) - Y(h - t) cancels more than its Taylor series errs
_LAST_STEP = 2e-4  # relative; the error that such a step leaves is about its fourth power
_MAX_STEPS = 60


def normal_density(d: Floats) -> Floats:
    """Return the standard normal density."""
    return np.exp(-0.5 * d * d) / math.sqrt(2 * math.pi)


class Market(NamedTuple):
    """Options without their volatility, as 1-D arrays of one length."""

    spot: Floats
    strike: Floats
    rate: Floats
    years: Floats
    dividend_yield: Floats

    def discounted(self) -> tuple[Floats, Floats, Floats]:
        """Return A, B and ln(A / B)."""
        spot, strike, rate, years, dividend_yield = self
        # A zero strike makes a call the asset, even if that is worthless too.
        moneyness = np.where(strike == 0, np.inf, log_ratio(spot, strike))
        asset, cash = spot * np.exp(-dividend_yield * years), strike * np.exp(-rate * years)
        return asset, cash, moneyness + (rate - dividend_yield) * years + 0 * spot


class Black:
    """Values and sensitivities; `sign` is 1 for calls and -1 for puts.

    With no spread they are the limits, less the part of gamma and theta that is infinite at the
    forward.
    """

    def __init__(self, market: Market, volatility: Floats) -> None:
        self.market, self.volatility = market, volatility
        self.asset, self.cash, self.moneyness = market.discounted()
        self.spread = volatility * np.sqrt(market.years)
        self.distance = self.moneyness / np.maximum(self.spread, 1e-300)
        self.d1, self.d2 = self.distance + self.spread / 2, self.distance - self.spread / 2
        self._time_value: Floats | None = None  # which the call and the put share

    def value(self, sign: int) -> Floats:
        """Return the price: the option that is out of the money, plus what parity adds."""
        if self._time_value is None:
            self._time_value = self._out_of_the_money()
        return np.asarray(self._time_value + np.maximum(sign * (self.asset - self.cash), 0))

    def delta(self, sign: int) -> Floats:
        """Return the derivative in the spot."""
        market = self.market
        return np.asarray(
            sign * np.exp(-market.dividend_yield * market.years) * ndtr(sign * self.d1)
        )

    def gamma(self) -> Floats:
        """Return the second derivative in the spot."""
        spot = self.market.spot
        return np.where(spot == 0, self._density(), self._density() / spot / spot)

    def vega(self) -> Floats:
        """Return the derivative in the volatility."""
        return np.asarray(self.asset * normal_density(self.d1) * np.sqrt(self.market.years))

    def rho(self, sign: int) -> Floats:
        """Return the derivative in the rate."""
        return np.asarray(sign * self.cash * self.market.years * ndtr(sign * self.d2))

    def theta(self, sign: int) -> Floats:
        """Return minus the derivative in the years."""
        carry = self.market.dividend_yield * self.asset * ndtr(sign * self.d1)
        carry -= self.market.rate * self.cash * ndtr(sign * self.d2)
        return np.asarray(sign * carry - self.volatility**2 / 2 * self._density())

    def elasticity(self, sign: int) -> Floats:
        """Return delta * spot / value, also where both underflow; infinite for no value at all."""
        h, t = np.maximum(-np.abs(self.distance), -1e100), self.spread / 2
        far_out = sign * _mills(sign * self.d1) / _over_vega(h, t, np.ones(h.shape))
        far_out[np.abs(self.distance) > 1e7] = sign * np.inf
        plain = self.delta(sign) * self.market.spot / self.value(sign)
        return np.where((sign * self.d1 < -5) & (sign * self.d2 < -5), far_out, plain)

    def _out_of_the_money(self) -> Floats:
        h, t = np.maximum(-np.abs(self.distance), -1e100), self.spread / 2
        side = np.where(h + t > 1, -1.0, 1.0)  # near the bound, take what it lacks
        root_vega = np.exp(_log_vega(h, t) / 2)  # in two halves, which do not underflow early
        part = np.sqrt(self.asset) * np.sqrt(self.cash) * root_vega * root_vega
        part *= _over_vega(h, t, side)
        return np.asarray(np.where(side > 0, part, np.minimum(self.asset, self.cash) - part))

    def _density(self) -> Floats:
        density = self.asset * normal_density(self.d1)
        return np.where(self.spread == 0, 0 * density, density / self.spread)


def implied_volatility(market: Market, values: Floats, is_call: NDArray[np.bool_]) -> Floats:
    """Return the volatilities that give the values: 0 at the lower bound, and NaN if none does."""
    volatilities = np.empty(values.size)
    for part in blocks(values.size, _OPTIONS_IN_CACHE):
        own = Market._make([column[part] for column in market])
        asset, cash, moneyness = own.discounted()
        intrinsic = np.maximum((asset - cash) * (2.0 * is_call[part] - 1), 0)
        above = values[part] - intrinsic
        below = np.where(is_call[part], asset, cash) - values[part]
        # The lower bound of an option in the money is itself rounded.
        on_bound = np.abs(above) <= EPSILON * (asset + cash) * (intrinsic > 0)
        solvable = (above > 0) & (below > 0) & ~on_bound & (own.years > 0)

        rows = slice(None) if solvable.all() else solvable
        side = np.copysign(1.0, below[rows] - above[rows])
        scale = np.sqrt(asset[rows]) * np.sqrt(cash[rows])
        log_target = np.log(np.minimum(above, below)[rows]) - np.log(scale)
        spreads = np.where(on_bound, 0.0, np.nan)
        spreads[rows] = _solve(-np.abs(moneyness[rows]), log_target, side) / np.sqrt(
            own.years[rows]
        )
        volatilities[part] = spreads
    return volatilities


def _solve(x: Floats, log_target: Floats, side: Floats) -> Floats:
    """Return the spread at which ln b (side 1), or ln of what b lacks (side -1), is the target.

    Householder's method of the fourth order takes two steps as a rule.
    """
    spreads = _first_guess(x, log_target, side)
    v, open_rows = spreads, np.arange(x.size)
    for _ in range(_MAX_STEPS):
        h, t = x / v, v / 2
        ratio = _over_vega(h, t, side)
        # With F the logarithm, in relative steps: v F', v F'' / F' and v^2 F''' / F'.
        first, h_squared, t_squared = side * v / ratio, h * h, t * t
        second = h_squared - t_squared - first
        third = second * (second - first) - 3 * h_squared - t_squared
        newton = (log_target - _log_vega(h, t) - np.log(ratio)) / first
        gain = (1 + newton * second / 2) / (1 + newton * (second + newton * third / 6))
        step = np.clip(newton * np.clip(gain, 0.25, 4), -0.5, 1)
        spreads[open_rows] = v = v + v * step
        unsettled = np.abs(newton) > _LAST_STEP
        if not unsettled.all():
            if not unsettled.any():
                break
            rows = unsettled.nonzero()[0]
            open_rows, v, x = open_rows[rows], v[rows], x[rows]
            log_target, side = log_target[rows], side[rows]
    return spreads


def _first_guess(x: Floats, log_target: Floats, side: Floats) -> Floats:
    """Return the spread within about a tenth, where it is small or far above its inflection."""
    # For small t, b / |x| is a function of h alone, which this inverts at both of its ends.
    distance = np.maximum(-x, 1e-300)
    log_ratio = np.log(distance) - log_target
    level = np.maximum(log_ratio, 0) + np.log1p(np.exp(-np.abs(log_ratio)))
    guess = distance / level * np.sqrt(2 * math.pi + 0.42 * level)
    if (high := side < 0).any():  # there the lack is about (1 + exp(x)) N(-h - t) of the bound
        z = -ndtri_exp(log_target[high] - x[high] / 2 - np.log1p(np.exp(x[high])))
        guess[high] = z + np.sqrt(z * z - 2 * x[high])
    return np.asarray(guess)


def _log_vega(h: Floats, t: Floats) -> Floats:
    return -0.5 * (h * h + t * t) - _LOG_ROOT_TWO_PI


def _mills(d: Floats) -> Floats:
    return np.asarray(math.sqrt(math.pi / 2) * erfcx(d * -math.sqrt(0.5)))


def _over_vega(h: Floats, t: Floats, side: Floats) -> Floats:
    """Return b / w where the side is 1, and what b lacks over w where it is -1."""
    ratio = _mills(side * (h + t)) - side * _mills(h - t)
    if (narrow := (t < _NARROW) & (side > 0)).any():
        h, t = h[narrow], t[narrow]
        y = _mills(h)
        slope = np.where(h > -1e4, 1 + h * y, 1 / (h * h))
        ratio[narrow] = 2 * t * slope + t**3 / 3 * (2 * slope + h * (y + h * slope))
    return ratio
