"""A diffusion with jumps as summands that are smooth in u, for Filon's rule.

Jumps of nearly one size make the characteristic function ripple. Given their number it does not,
so where the ripples are many there is a summand for each number.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np

from matcompat.models import poisson
from matcompat.models.jumps import Exponent, Jumps, add_term
from matcompat.numerics import Complexes, Floats, Reals

# Tuned: up to so many, times their sharpness, it is cheaper to follow the ripples, and Filon's
# panels suffice to. Guarded by test_ripples_are_followed_only_as_far_as_the_panels_can.
_MAX_RIPPLES = 50
_RIPPLES_END = 9  # u * the jumps' volatility; there they are damped by exp(-40)
_NO_SPIKES = np.empty(0)

Summand = tuple[Exponent, float, float, Floats]  # as `matcompat.fourier.model` describes it


def jump_summands(
    diffusion: Exponent, jumps: Jumps, shortest: float, longest: float, end: float
) -> list[Summand]:
    """Return the summands for these maturities, up to u = `end`."""

    def summand(count: int | None, spikes: Floats = _NO_SPIKES) -> Summand:
        offset = (count or 0) * math.log1p(jumps.mean)
        exponent = functools.partial(_exponent, diffusion, jumps, count, offset)
        return exponent, offset, jumps.drift, spikes

    frequency = abs(math.log1p(jumps.mean)) + jumps.volatility**2 / 2
    end = min(end, _RIPPLES_END / jumps.volatility) if jumps.volatility else end
    if not jumps.rate or (ripples := frequency * end / (2 * math.pi)) < 0.5:
        return [summand(None)]
    # Near a crest, Re psi is a parabola whose curvature is the expected count there.
    first_crest = math.exp(-((2 * math.pi * jumps.volatility / frequency) ** 2) / 2)
    sharpness = math.sqrt(1 + jumps.expected_count(longest) * first_crest)
    if ripples * sharpness <= _MAX_RIPPLES:
        return [summand(None, np.arange(0.0, end, 1 / (frequency * sharpness)))]
    counts: set[int] = set()
    for rate in map(jumps.tilted_rate, (0.0, 0.5, 1.0)):
        first, last = poisson.first_count(np.array([shortest, longest]) * rate, poisson.DEPTH)
        counts.update(range(int(first), int(last) + poisson.size(rate * longest, poisson.DEPTH)))
    return list(map(summand, sorted(counts)))


def _exponent(
    diffusion: Exponent, jumps: Jumps, count: int | None, offset: float,
    s: Complexes, years: Reals, slopes: Sequence[str],
) -> list[Complexes]:  # fmt: skip
    """Return the exponent given so many jumps, times the chance of that; or with all, for None."""
    if count is None:
        term = years * (growth := jumps.undrifted(s))
    else:
        growth, variance = count / years - jumps.rate, count * jumps.volatility**2
        term = poisson.log_weight(count, jumps.rate * years) + variance / 2 * s * (s - 1.0)
    term = term + (offset + jumps.drift * years) * s.real
    return add_term(diffusion(s, years, slopes), slopes, term, growth + jumps.drift * s)
