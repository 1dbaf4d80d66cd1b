"""Merton's Poisson-weighted sum of Black-Scholes terms, which is the integral over all u.

Under the cash's measure and under the asset's, the number of jumps is Poisson, and given that
number X is normal. The errors:

The terms left out: bounded by the outermost weights that were summed.
Rounding: a few epsilons, since no term is much above 1.
The moneyness: with almost no diffusion, its last digit can move the result.

tests/fourier/test_rules.py holds them above the true error, and so guards the tuned constants.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from matcompat.models import poisson
from matcompat.models.jumps import Jumps
from matcompat.numerics import EPSILON, Floats, Reals, blocks, largest

_TERMS_IN_CACHE = 32_768
_SLACK = 10  # a target leaves room for estimates, but the weight left out is known
_LEAST_VARIANCE = 1e-240  # so that a standard deviation can divide
_SINGULAR = 1e110  # a density that only _LEAST_VARIANCE has kept finite
_AN_INSTANT = 1e-100  # stands for zero years in the weights, whose slope is wanted there too
_ROUNDING = 16 * EPSILON  # tuned: of a sum of probabilities
_MOST_GROWTH = 1e3  # tuned: past this rate, the rounding errors of many terms cancel
_FARTHEST = 1e3  # a moneyness beyond which every component is zero, whatever its last digit
_WIDEST = 8  # tuned: the density's slope that the weights and the scale add, over the density


class PoissonSeries(NamedTuple):
    """The series of a diffusion of constant volatility, which may be zero, plus jumps.

    Slopes: 'volatility', and the `idle_slopes`, on which the value does not depend.
    """

    volatility: float
    jumps: Jumps
    idle_slopes: Sequence[str] = ()

    def terms(self, shortest: float, longest: float, target: float) -> int:
        """Return the most terms that one option takes."""
        depth = self._depth(shortest, longest, target)
        return poisson.size(self.jumps.expected_count(longest), depth)

    def components(
        self, moneyness: Floats, years: Floats, names: Sequence[str], target: float
    ) -> tuple[Floats, Floats]:
        """Return the named components and their errors. Zero years leave the diffusion out."""
        shortest, longest = -largest(-years), largest(years)
        # A component changes by at most 1 / variance, or the squared rate, for a unit of x.
        variance = min(self.volatility**2 * shortest, 1 / (1 + self.jumps.rate) ** 2)
        is_sharp = not self._blur(largest(abs(moneyness)), longest) / 4 < _SLACK * target * variance
        values = np.empty((len(names), years.size))
        errors = np.zeros(values.shape if is_sharp else (len(names), 1))
        for block in blocks(years.size, _TERMS_IN_CACHE // self.terms(shortest, longest, target)):
            found = self._sum(moneyness[block], years[block], target, is_sharp)
            for row, name in enumerate(names):
                values[row, block], error = found[name]
                own = errors[row, block if is_sharp else slice(None)]
                np.maximum(own, error, out=own)
        return values, errors

    def _sum(self, x: Floats, years: Floats, target: float, is_sharp: bool) -> dict[str, Reals]:
        """Return every component and its error, by name."""
        (sigma, jumps, _), shortest, longest = self, -largest(-years), largest(years)
        depth, time = self._depth(shortest, longest, target), np.maximum(years, _AN_INSTANT)
        terms = poisson.size(jumps.expected_count(longest), depth)
        of_cash = poisson.window(jumps.tilted_rate(0) * time, depth, terms)
        of_asset = poisson.window(jumps.tilted_rate(1) * time, depth, terms)
        variance, centre = sigma**2 * years + _LEAST_VARIANCE, x + jumps.drift * years

        def normal_terms(counts: Floats, half: float) -> tuple[Floats, Floats]:
            """Return Black and Scholes's d1 (half = 1/2) or d2 (-1/2), and the deviation."""
            deviation = variance + jumps.volatility**2 * counts
            per_jump = math.log1p(jumps.mean) + half * jumps.volatility**2
            d = (centre + half * variance) + per_jump * counts
            return np.divide(d, np.sqrt(deviation, out=deviation), out=d), deviation

        d1, deviation = normal_terms(of_asset.counts, 0.5)
        from_zero = max(largest(of_cash.counts[0]), largest(of_asset.counts[0])) == 0
        d2 = d1 - deviation if from_zero else normal_terms(of_cash.counts, -0.5)[0]
        in_asset, is_put = np.exp(np.minimum(x, 0.0)), (x > 0) * 1.0
        asset, asset_growth = _exercise(of_asset, d1, is_put, time) * in_asset
        cash, cash_growth = _exercise(of_cash, d2, is_put, time) * np.exp(-x * is_put)
        densities = np.exp(np.multiply(np.square(d1, out=d2), -0.5, out=d2), out=d2)
        densities *= of_asset.weights
        densities /= deviation
        scale = in_asset * ((years > 0) / math.sqrt(2 * math.pi)) / of_asset.total
        density, vega = np.ones(terms).dot(densities) * scale, sigma * years
        growth = asset_growth - cash_growth + sigma**2 / 2 * density

        outermost, left_out = map(sum, zip(of_cash.left_out(), of_asset.left_out(), strict=True))
        rate, singular = jumps.expected_count(1.0), np.zeros(1)
        in_price = in_exercise = _ROUNDING + 2 * left_out
        in_density = _ROUNDING + left_out * self._peak(shortest, longest)
        in_growth = _ROUNDING * (1 + min(rate, _MOST_GROWTH)) + 2 * rate * outermost
        if is_sharp:
            blur = self._blur(np.abs(x), years)
            slope = np.abs(densities * d1 / deviation).sum(axis=0) * scale + _WIDEST * density
            # At the forward with no variance, the density is infinite and the slopes are one-sided.
            singular = np.where(density > _SINGULAR, np.inf, 0.0)
            in_price, in_exercise = in_price + blur, in_exercise + blur * density
            in_growth, in_density = in_growth + 4 * rate * blur * density, in_density + blur * slope
        return dict.fromkeys(self.idle_slopes, (0.0, singular)) | {
            "price": (asset - cash, in_price),
            "asset": (asset, in_exercise),
            "density": (density, in_density + singular),
            "years": (growth, in_growth + sigma**2 / 2 * in_density + singular),
            "volatility": (vega * density, _ROUNDING + sigma * longest * in_density + singular),
        }

    def _blur(self, distance: Reals, years: Reals) -> Reals:
        """Return the rounding error of the moneyness with the jumps' drift, given its size."""
        return EPSILON * (1 + np.minimum(distance, _FARTHEST) + 2 * abs(self.jumps.drift) * years)

    def _peak(self, shortest: float, longest: float) -> float:
        """Return a bound on the density of a term that is left out, which for few jumps has one."""
        has_a_jump = self.jumps.expected_count(longest) < 1
        variance = self.volatility**2 * shortest + has_a_jump * self.jumps.volatility**2
        return 1 / (math.sqrt(2 * math.pi * variance) + EPSILON)

    def _depth(self, shortest: float, longest: float, target: float) -> float:
        """Return how little the outermost weight must be. Rho, theta and gamma magnify it."""
        rate = self.jumps.expected_count(1.0)
        of_density = self._peak(shortest, longest) * min(rate * longest, 1)
        return math.log((1 + longest + rate + of_density) / (_SLACK * target))


def _exercise(window: poisson.Window, d: Floats, is_put: Reals, years: Floats) -> Floats:
    """Return the probability of exercise (negative for a put), and its growth in the weights."""
    terms = ndtr(d)
    terms -= is_put
    terms *= window.weights
    steps = np.arange(float(len(terms)))
    sums = np.array([np.ones(steps.size), steps]).dot(terms) / window.total
    # A weight's slope in the years is (count - mean) / years times itself.
    sums[1] = (sums[1] - (window.means - window.counts[0]) * sums[0]) / years
    return np.asarray(sums)
