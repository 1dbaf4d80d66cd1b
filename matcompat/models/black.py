"""Black's model, and its implied volatility, on floats or on 1-D arrays of one length.

With discounted asset A and cash B, x = -|ln(A / B)|, the deviation v = volatility * sqrt(years),
h = x / v and t = v / 2, the option that is out of the money is worth sqrt(A B) times

    b = w * (Y(h + t) - Y(h - t)),    where w = db/dv = exp(-(h^2 + t^2) / 2) / sqrt(2 pi)

and Y = N / N' is Mills's ratio. It lacks w * (Y(-h - t) + Y(h - t)) of its upper bound. Both keep
their relative accuracy however small they are (Jaeckel, 2015). NaN passes through.
"""

import math
from functools import partial

from matcompat.elementwise import operations_for
from matcompat.numerics import EPSILON, Reals, log_ratio

_ROOT_TWO_PI, _LOG_ROOT_TWO_PI = math.sqrt(2 * math.pi), math.log(2 * math.pi) / 2
_ROOT_HALF_PI, _ROOT_HALF = math.sqrt(math.pi / 2), math.sqrt(0.5)
_NARROW = 2e-4  # a t below which Y(h + t) - Y(h - t) cancels more than its Taylor series errs
_LAST_STEP = 2e-4  # relative; the error that such a step leaves is about its fourth power
_MAX_STEPS = 60


class Black:
    """Values and sensitivities; `sign` is 1 for calls and -1 for puts.

    With no deviation they are the limits, less the part of gamma and theta that is infinite at the
    forward.
    """

    def __init__(
        self, spot: Reals, strike: Reals, rate: Reals, years: Reals, dividend_yield: Reals,
        volatility: Reals = math.nan,
    ) -> None:  # fmt: skip
        self.on = on = operations_for(spot)
        self.spot, self.rate, self.years = spot, rate, years
        self.dividend_yield, self.volatility = dividend_yield, volatility
        self.asset_share = on.exp(-dividend_yield * years)
        self.asset, self.cash = spot * self.asset_share, strike * on.exp(-rate * years)
        # A zero strike makes a call the asset, even if that is worthless too.
        log_moneyness = on.where(strike == 0, math.inf, log_ratio(spot, strike))
        self.moneyness = log_moneyness + (rate - dividend_yield) * years + 0 * spot
        self.deviation = deviation = volatility * on.sqrt(years)
        self.distance = distance = self.moneyness / on.maximum(deviation, 1e-300)
        self.d1, self.d2 = distance + deviation / 2, distance - deviation / 2
        self._time_value: Reals = None  # which the call and the put share

    def value(self, sign: int) -> Reals:
        """Return the price: the option that is out of the money, plus what parity adds."""
        on, asset, cash = self.on, self.asset, self.cash
        if self._time_value is None:
            h, t = on.maximum(-abs(self.distance), -1e100), self.deviation / 2
            side = on.where(h + t > 1, -1.0, 1.0)  # near the bound, take what it lacks
            root_vega = on.exp(_log_vega(h, t) / 2)  # in two halves, which do not underflow early
            gap = on.sqrt(asset) * on.sqrt(cash) * root_vega * root_vega * _over_vega(h, t, side)
            self._time_value = on.where(side > 0, gap, on.minimum(asset, cash) - gap)
        return self._time_value + on.maximum(sign * (asset - cash), 0.0)

    def delta(self, sign: int) -> Reals:
        """Return the derivative in the spot."""
        return sign * self.asset_share * self.on.ndtr(sign * self.d1)

    def gamma(self, sign: int) -> Reals:
        """Return the second derivative in the spot."""
        width, height = self.deviation * self.spot, self.asset_share * normal_density(self.d1)
        return self.on.where(width == 0, 0 * height, height / width)

    def vega(self, sign: int) -> Reals:
        """Return the derivative in the volatility."""
        return self.asset * normal_density(self.d1) * self.on.sqrt(self.years)

    def rho(self, sign: int) -> Reals:
        """Return the derivative in the rate."""
        return sign * self.cash * self.years * self.on.ndtr(sign * self.d2)

    def theta(self, sign: int) -> Reals:
        """Return minus the derivative in the years."""
        on, d1, deviation = self.on, self.d1, self.deviation
        carry = self.dividend_yield * self.asset * on.ndtr(sign * d1)
        carry -= self.rate * self.cash * on.ndtr(sign * self.d2)
        height = self.asset * normal_density(d1)
        density = on.where(deviation == 0, 0 * height, height / deviation)
        return sign * carry - self.volatility * self.volatility / 2 * density

    def elasticity(self, sign: int) -> Reals:
        """Return delta * spot / value, also where both underflow; infinite for no value at all."""
        on, h = self.on, self.on.maximum(-abs(self.distance), -1e100)
        far_out = sign * _mills(sign * self.d1) / _over_vega(h, self.deviation / 2, 1 + 0 * h)
        far_out = on.where(h < -1e7, sign * math.inf, far_out)
        plain = self.delta(sign) * self.spot / self.value(sign)
        return on.where((sign * self.d1 < -5) & (sign * self.d2 < -5), far_out, plain)

    def implied_volatility(self, value: Reals, is_call: Reals) -> Reals:
        """Return the volatility that gives a value: 0 at the lower bound, and NaN if none does."""
        on, asset, cash = self.on, self.asset, self.cash
        intrinsic = on.maximum((asset - cash) * (2.0 * is_call - 1), 0.0)
        above, below = value - intrinsic, on.where(is_call, asset, cash) - value
        rounding = EPSILON * (asset + cash) * (intrinsic > 0)  # of the lower bound itself
        unsolved = on.where(abs(above) <= rounding, 0.0, math.nan)
        is_solvable = (above > rounding) & (below > 0) & (self.years > 0)
        scale, x = on.sqrt(asset) * on.sqrt(cash), -abs(self.moneyness)
        return on.patch(unsolved, is_solvable, _invert, x, above, below, scale, self.years)


def normal_density(d: Reals) -> Reals:
    """Return the standard normal density."""
    return operations_for(d).exp(-0.5 * d * d) / _ROOT_TWO_PI


def _invert(x: Reals, above: Reals, below: Reals, scale: Reals, years: Reals) -> Reals:
    """Return the volatility of a value so far above its lower bound, and below its upper."""
    on = operations_for(x)
    side = on.where(below >= above, 1.0, -1.0)
    log_target = on.log(on.minimum(above, below)) - on.log(scale)
    # For small t, b / |x| is a function of h alone, which this inverts at both of its ends.
    distance = on.maximum(-x, 1e-300)
    log_share = on.log(distance) - log_target
    level = on.maximum(log_share, 0.0) + on.log1p(on.exp(-abs(log_share)))
    guess = distance / level * on.sqrt(2 * math.pi + 0.42 * level)  # tuned, to within a tenth
    guess = on.patch(guess, side < 0, _guess_near_the_bound, x, log_target)
    return _solve(x, log_target, side, guess) / on.sqrt(years)


def _guess_near_the_bound(x: Reals, log_lack: Reals) -> Reals:
    """Return the deviation, given that b lacks about (1 + exp(x)) N(-h - t) of its bound."""
    on = operations_for(x)
    z = -on.ndtri_exp(log_lack - x / 2 - on.log1p(on.exp(x)))
    return z + on.sqrt(z * z - 2 * x)


def _solve(x: Reals, log_target: Reals, side: Reals, v: Reals, steps: int = 1) -> Reals:
    """Return the deviation at which ln b (side 1), or ln of what b lacks (side -1), is the target.

    Householder's method of the fourth order takes two steps as a rule.
    """
    on, h, t = operations_for(x), x / v, v / 2
    ratio = _over_vega(h, t, side)
    # With F the logarithm, in relative steps: v F', v F'' / F' and v^2 F''' / F'.
    first, h_squared, t_squared = side * v / ratio, h * h, t * t
    second = h_squared - t_squared - first
    third = second * (second - first) - 3 * h_squared - t_squared
    newton = (log_target - _log_vega(h, t) - on.log(ratio)) / first
    gain = (1 + newton * second / 2) / (1 + newton * (second + newton * third / 6))
    step = newton * on.minimum(on.maximum(gain, 0.25), 4.0)
    v = v + v * on.minimum(on.maximum(step, -0.5), 1.0)
    is_unsettled = (abs(newton) > _LAST_STEP) & (steps < _MAX_STEPS)
    return on.patch(v, is_unsettled, partial(_solve, steps=steps + 1), x, log_target, side, v)


def _log_vega(h: Reals, t: Reals) -> Reals:
    return -0.5 * (h * h + t * t) - _LOG_ROOT_TWO_PI


def _mills(d: Reals) -> Reals:
    return _ROOT_HALF_PI * operations_for(d).erfcx(d * -_ROOT_HALF)


def _over_vega(h: Reals, t: Reals, side: Reals) -> Reals:
    """Return b / w where the side is 1, and what b lacks over w where it is -1."""
    ratio = _mills(side * (h + t)) - side * _mills(h - t)
    return operations_for(h).patch(ratio, (t < _NARROW) & (side > 0), _taylor_series, h, t)


def _taylor_series(h: Reals, t: Reals) -> Reals:
    on, y = operations_for(h), _mills(h)
    slope = on.patch(1 + h * y, h <= -1e4, lambda h: 1 / (h * h), h)  # Y', which there cancels
    return 2 * t * slope + t * t * t / 3 * (2 * slope + h * (y + h * slope))
