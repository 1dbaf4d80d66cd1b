"""Merton's Poisson-weighted sum of Black-Scholes terms, which is the integral over all u."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from matcompat.models import poisson
from matcompat.models.jumps import Jumps
from matcompat.numerics import EPSILON, Floats, Years, blocks

_TERMS_IN_CACHE = 32_768
_SLACK = 10  # a target leaves room for estimates, but the weight left out is known
_LEAST_VARIANCE = 1e-240  # so that a spread can divide
_AN_INSTANT = 1e-100  # stands for zero years in the weights, whose slope is wanted there too


class PoissonSeries(NamedTuple):
    """The series of a diffusion of constant volatility, which may be zero, plus jumps."""

    volatility: float
    jumps: Jumps

    def terms(self, years: float, target: float) -> int:
        """Return the most terms that one option takes."""
        return poisson.window(self.jumps.expected_count(years), self._depth(years, target))

    def legs(
        self, moneyness: Floats, years: Floats, names: Sequence[str], target: float
    ) -> tuple[Floats, Floats]:
        """Return the named legs and their errors. Zero years leave the diffusion out."""
        x, longest = moneyness, float(years.max())
        # With almost no diffusion, the last digit of the moneyness can move the result.
        least_variance = min(self.volatility**2 * years.min(), 1 / (1 + self.jumps.rate) ** 2)
        is_sharp = (
            not self._blur(max(x.max(), -x.min()), longest) / 4 < _SLACK * target * least_variance
        )

        sums = np.empty((6 if is_sharp else 5, x.size))
        for part in blocks(x.size, _TERMS_IN_CACHE // self.terms(longest, target)):
            self._sum_terms(sums[:, part], x[part], years[part], target)
        sums[:2] *= np.exp(np.minimum(-x, 0.0))
        sums[2:] *= np.exp(np.minimum(x, 0.0))
        if not years.min():
            sums[4:] *= years > 0
        cash_leg, cash_growth, asset_leg, asset_growth, density = sums[:5]

        def named(*legs: Floats) -> Floats:
            """Pick among price, asset, density, years and vega; without a diffusion, any vega."""
            places = {"price": 0, "asset": 1, "density": 2, "years": 3}
            return np.array([legs[places.get(name, 4)] for name in names])

        vega = self.volatility * years
        growth = asset_growth - cash_growth + self.volatility**2 / 2 * density
        legs = named(asset_leg - cash_leg, asset_leg, density, growth, vega * density)
        rounding = np.full(1, 16 * EPSILON + _SLACK * target)
        of_jumps = 16 * EPSILON * min(self.jumps.expected_count(1), 1e3)
        errors = named(rounding, rounding, rounding, rounding + of_jumps, rounding)
        if is_sharp:
            # At the forward with no variance, the density is infinite and the slopes are one-sided.
            singular = np.where(density > 1e110, np.inf, 0.0)
            steepness = sums[5] + 8 * density
            in_time = 4 * self.jumps.rate * density + self.volatility**2 * steepness
            slopes = steepness + singular, in_time + singular, vega * steepness + singular
            errors = errors + self._blur(np.abs(x), years) * named(
                np.ones(x.size), density, *slopes
            )
        return legs, errors

    def _blur(self, distance: Floats, years: Years) -> Floats:
        """Return the rounding error of the moneyness, given its size."""
        size: Floats = 1 + np.minimum(distance, 1e3) + 2 * abs(self.jumps.drift) * years
        return EPSILON * size

    def _depth(self, years: float, target: float) -> float:
        """Return how little weight may be left out. Rho and theta magnify it."""
        return math.log((1 + years + self.jumps.expected_count(1.0)) / (_SLACK * target))

    def _sum_terms(self, sums: Floats, x: Floats, years: Floats, target: float) -> None:
        """Fill in five or six sums over the number of jumps.

        They are the probability of exercise (negative for a put) and its growth through the weights
        alone, under the cash's measure (tilt 0) and under the asset's (tilt 1); then under the
        asset's, the density of X at the strike and a bound on its slope.
        """
        longest = float(years.max())
        terms, depth = self.terms(longest, target), self._depth(longest, target)
        diffusion = self.volatility**2 * years + _LEAST_VARIANCE
        centre, is_put = x + self.jumps.drift * years, (x > 0) * 1.0
        years, steps = np.maximum(years, _AN_INSTANT), np.arange(float(terms))
        rates = self.jumps.tilted_rate(0), self.jumps.tilted_rate(1)
        windows = poisson.windows(rates, years, terms, depth)
        spread = inverse = d = np.empty(0)
        for tilt, (first, by_term, table, by_option) in enumerate(windows):
            if tilt and table is windows[0].table:  # the same numbers of jumps: d1 = d2 + spread
                d += spread
            else:
                counts = first + steps[:, np.newaxis]
                spread = diffusion + self.jumps.volatility**2 * counts
                np.sqrt(spread, out=spread)
                per_jump = math.log1p(self.jumps.mean) + (tilt - 0.5) * self.jumps.volatility**2
                d = (centre + (tilt - 0.5) * diffusion) + per_jump * counts
                inverse = 1 / spread
                d *= inverse
            exercise = ndtr(d)
            exercise -= is_put
            exercise *= table
            # A weight's slope in the years is (count - mean) / years times itself.
            probability, in_steps = np.array([by_term, steps * by_term]).dot(exercise) * by_option
            sums[2 * tilt] = probability
            sums[2 * tilt + 1] = (in_steps - (rates[tilt] * years - first) * probability) / years

        density = np.multiply(d, d, out=exercise)
        density *= -0.5
        np.exp(density, out=density)
        density *= table
        density *= inverse
        by_term = by_term / math.sqrt(2 * math.pi)
        sums[4] = by_term.dot(density) * by_option
        if len(sums) > 5:
            sums[5] = by_term.dot(np.abs(density * d * inverse)) * by_option
