"""Heston's and Bates's models in mpmath: the oracle for the tests and the fixtures.

It shares no code with the package, and is written another way: the textbook formula, with digits
to spare for what cancels, integrated by Gauss's rule along a contour that bends downhill, after
Andersen and Lake (2018). The integrand's singularities all lie on the real axis.
"""

import functools
import itertools
from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath as mp

from tools.exact import poisson_weights

DIGITS = 40
OUTPUTS = ("price", "delta", "gamma", "vega", "rho", "theta", "vegalt")

_DEPTH = 45  # the contour ends where the integrand is below exp(-_DEPTH)


class Contract(NamedTuple):
    """One option and its model, which is Heston's if there are no jumps."""

    is_call: bool
    spot: Any
    strike: Any
    years: Any
    rate: Any
    dividend_yield: Any
    v0: Any
    theta: Any
    kappa: Any
    sigma: Any
    rho: Any
    mean_jump: Any = 0
    jump_vol: Any = 0
    jump_freq: Any = 0
    premium: Any = 0

    def exactly(self) -> "Contract":
        """Return the same contract in mpmath's numbers."""
        return Contract(self.is_call, *map(mp.mpf, self[1:]))

    def bumped(self, output: str, step: Any) -> "Contract":
        """Return the contract with the volatility of one of the vegas moved."""
        field = {"vega": "v0", "vegalt": "theta"}[output]
        return self._replace(**{field: (mp.sqrt(getattr(self, field)) + step) ** 2})

    def exponent(self, s: Any) -> Any:
        """Return ln E[(S_T / forward)^s]."""
        integral, value, _ = self.riccati(s)
        diffusion = self.kappa * self.theta * integral + self.v0 * value
        return diffusion + self.years * self.jump_freq * (self.jump(s) - 1 - s * self.mean_jump)

    def jump(self, s: Any) -> Any:
        """Return E[(1 + J)^s]."""
        return mp.exp(s * mp.log1p(self.mean_jump) + self.jump_vol**2 * s * (s - 1) / 2)

    def riccati(self, s: Any) -> tuple[Any, Any, Any]:
        """Return the integral of Heston's D, then D, then its slope in time."""
        beta = self.kappa + self.premium - self.rho * self.sigma * s
        d = mp.sqrt(beta**2 - self.sigma**2 * s * (s - 1))
        g, decay = (beta - d) / (beta + d), mp.exp(-d * self.years)
        value = (beta - d) / self.sigma**2 * (1 - decay) / (1 - g * decay)
        integral = ((beta - d) * self.years - 2 * mp.log((1 - g * decay) / (1 - g))) / self.sigma**2
        return integral, value, s * (s - 1) / 2 - beta * value + self.sigma**2 * value**2 / 2


class _Jumps(NamedTuple):
    """The jumps' share of the exponent at some s, and what the contour needs to know of it."""

    exponent: Any
    growth: Any  # its slope in time
    smooth: Any  # the exponent without its ripples, whose real part is no smaller
    frequency: Any  # of the ripples


def values(contract: Contract) -> list[float]:
    """Return the seven OUTPUTS."""
    with mp.workdps(DIGITS):
        c = contract.exactly()
        asset = c.spot * mp.exp(-c.dividend_yield * c.years)
        cash = c.strike * mp.exp(-c.rate * c.years)
        x = mp.log(asset / cash)
        sums = _integrate(c, x, functools.partial(_all_jumps, c), most_steps=400)
        if sums is None:  # the ripples never die: take each number of jumps by itself
            mean = c.jump_freq * c.years
            terms = [
                _integrate(c, x, functools.partial(_some_jumps, c, count, weight), most_steps=10**5)
                for count, weight in poisson_weights(mean, mean * (1 + c.mean_jump))
            ]
            sums = [mp.fsum(column) for column in zip(*terms, strict=True)]
        price, in_asset, density, growth, vega, vegalt = (cash * total for total in sums)
        price += asset if c.is_call else cash
        in_asset += asset if c.is_call else 0
        in_cash = in_asset - price
        theta = c.dividend_yield * in_asset - c.rate * in_cash - growth
        in_spot = price, in_asset / c.spot, density / c.spot**2
        return [float(value) for value in (*in_spot, vega, in_cash * c.years, theta, vegalt)]


def _all_jumps(c: Contract, s: Any) -> _Jumps:
    moment, mean = c.jump(s) if c.jump_freq else 1, c.jump_freq * c.years
    growth = c.jump_freq * (moment - 1 - s * c.mean_jump)
    height = mean * abs(moment)
    frequency = abs(mp.log1p(c.mean_jump) + c.jump_vol**2 * s) * (height + 2 * (height > 1e-20))
    return _Jumps(growth * c.years, growth, height - mean * (1 + s * c.mean_jump), frequency)


def _some_jumps(c: Contract, count: int, weight: Any, s: Any) -> _Jumps:
    drift = -c.jump_freq * c.mean_jump * s
    moment = s * mp.log1p(c.mean_jump) + c.jump_vol**2 * s * (s - 1) / 2
    exponent = mp.log(weight) + count * moment + drift * c.years
    return _Jumps(exponent, count / c.years - c.jump_freq + drift, exponent, 0)


def _integrate(c: Contract, x: Any, jumps: Callable[[Any], _Jumps], most_steps: int) -> Any:
    """Return Lewis's integral for the price over the cash, and its five derivatives."""
    corners = _contour(c, x, jumps, most_steps)
    if corners is None:
        return None
    sums = [mp.mpf(0)] * 6
    for start, end in itertools.pairwise(corners):
        for point, weight in zip(*_gauss_rule(), strict=True):
            s = (start + end) / 2 + (end - start) / 2 * point
            (integral, value, slope), own = c.riccati(s), jumps(s)
            exponent = s * x + c.kappa * c.theta * integral + c.v0 * value + own.exponent
            price = mp.exp(exponent) / (s * (s - 1)) * (end - start) / 2 * weight / mp.pi
            growth = c.kappa * c.theta * value + c.v0 * slope + own.growth
            vegas = 2 * mp.sqrt(c.v0) * value, 2 * mp.sqrt(c.theta) * c.kappa * integral
            factors = 1, s, s * (s - 1), growth, *vegas
            sums = [total + mp.im(price * f) for total, f in zip(sums, factors, strict=True)]
    return sums


def _contour(c: Contract, x: Any, jumps: Callable[[Any], _Jumps], most_steps: int) -> Any:
    """Return corners from s = 1/2 upwards, so close that the integrand is nearly a polynomial."""

    def survey(s: Any) -> tuple[Any, Any]:
        (integral, value, _), own = c.riccati(s), jumps(s)
        return s * x + c.kappa * c.theta * integral + c.v0 * value + own.smooth, own.frequency

    corners, step = [mp.mpc(0.5)], mp.mpf(0.25)
    here, frequency = survey(corners[0])
    while mp.re(here) + mp.log1p(abs(corners[-1])) > -_DEPTH:
        if len(corners) > most_steps:
            return None
        step = min(2 * step, mp.im(corners[-1]) + 0.25)
        ends = [corners[-1] + step * mp.expjpi(mp.mpf(sixths) / 6) for sixths in (2, 3, 4)]
        end, (there, next_frequency) = min(
            ((end, survey(end)) for end in ends), key=lambda found: mp.re(found[1][0])
        )
        if abs(there - here) + step * max(frequency, next_frequency) > 14:
            step /= 4
        else:
            corners.append(end)
            here, frequency = there, next_frequency
    return corners


@functools.cache
def _gauss_rule() -> Any:
    return mp.gauss_quadrature(20, "legendre")
