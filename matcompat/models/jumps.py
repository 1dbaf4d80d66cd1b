"""Merton's jumps, which any diffusion can have added."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from matcompat.elementary import expm1
from matcompat.models import poisson
from matcompat.numerics import Complexes, Exponent, Floats, Part, Years

# The series needs about 18 * sqrt(jumps) terms, and the exponent loses jumps * epsilon.
MAX_EXPECTED_JUMPS = 1e6

_Numbers = TypeVar("_Numbers", Floats, Complexes)

# Up to so many, weighted by their sharpness, it is cheaper to follow the jumps' ripples.
_MAX_RIPPLES = 50


class Jumps(NamedTuple):
    """Poisson jumps, each of which multiplies the price by a lognormal 1 + J."""

    mean: float = 0.0  # of J
    volatility: float = 0.0  # the standard deviation of ln(1 + J)
    rate: float = 0.0  # jumps a year

    @property
    def drift(self) -> float:
        """Return the yearly drift that makes up for the jumps' mean."""
        return -self.rate * self.mean

    def cumulant(self, s: _Numbers) -> _Numbers:
        """Return what the jumps add to the exponent in a year."""
        return np.asarray(self._undrifted(s) + self.drift * s)

    def added_to(
        self, diffusion: Exponent, s: Complexes, years: Years, slopes: Sequence[str]
    ) -> list[Complexes]:
        """Return the exponent of a diffusion with these jumps, and its slopes."""
        yearly = self.cumulant(s)
        return _added(diffusion(s, years, slopes), slopes, years * yearly, yearly)

    def envelope(self, line: float, u: Floats) -> Floats:
        """Return Re cumulant(line + iu) as it would be if the jumps never turned the phase."""
        rate = self.tilted_rate(line)
        damping = np.expm1(-(self.volatility**2) / 2 * u * u)
        return rate * damping + (rate - self.rate + self.drift * line)

    def tilted_rate(self, tilt: float) -> float:
        """Return the jumps a year under the measure weighted by exp(tilt X), for 0 <= tilt <= 1."""
        convexity = tilt * (tilt - 1) / 2
        moment = math.pow(1 + self.mean, tilt) * math.exp(self.volatility**2 * convexity)
        return self.rate * moment

    def expected_count(self, years: float) -> float:
        """Return the mean number of jumps, under the measure that has more of them."""
        return years * self.rate * max(1.0, 1 + self.mean)

    def parts(self, diffusion: Exponent, shortest: float, longest: float, end: float) -> list[Part]:
        """Return a diffusion with these jumps, in parts that are smooth up to u = `end`.

        Jumps of nearly one size make the characteristic function ripple. Given their number it
        does not, so where the ripples are many there is a part for each number.
        """
        whole = Part(functools.partial(self._with_all, diffusion), drift=self.drift)
        frequency = abs(math.log1p(self.mean)) + self.volatility**2 / 2
        alive = min(end, 9 / self.volatility) if self.volatility else end
        if not self.rate or (ripples := frequency * alive / (2 * math.pi)) < 0.5:
            return [whole]
        first_crest = math.exp(-((2 * math.pi * self.volatility / frequency) ** 2) / 2)
        sharpness = math.sqrt(1 + self.expected_count(longest) * first_crest)
        if ripples * sharpness <= _MAX_RIPPLES:
            return [whole._replace(ripples_until=alive, spike_width=1 / (frequency * sharpness))]
        counts: set[int] = set()
        for rate in map(self.tilted_rate, (0.0, 0.5, 1.0)):
            counts.update(poisson.likely_counts(rate * shortest, rate * longest))
        log_jump = math.log1p(self.mean)
        return [
            Part(
                functools.partial(self._with_count, diffusion, count), count * log_jump, self.drift
            )
            for count in sorted(counts)
        ]

    def _undrifted(self, s: NDArray[Any]) -> NDArray[Any]:
        """Return rate * (E[(1 + J)^s] - 1)."""
        if not self.rate:
            return np.zeros_like(s)
        half_variance = self.volatility**2 / 2
        log_moment = s * (math.log1p(self.mean) + half_variance * (s - 1.0))
        return self.rate * (expm1 if s.dtype.kind == "c" else np.expm1)(log_moment)

    def _with_all(
        self, diffusion: Exponent, s: Complexes, years: Years, slopes: Sequence[str]
    ) -> list[Complexes]:
        yearly = self._undrifted(s)
        level = years * (yearly + self.drift * s.real)
        return _added(diffusion(s, years, slopes), slopes, level, yearly + self.drift * s)

    def _with_count(
        self, diffusion: Exponent, count: int, s: Complexes, years: Years, slopes: Sequence[str]
    ) -> list[Complexes]:
        level = (
            poisson.log_weight(count, self.rate * years)
            + (count * math.log1p(self.mean) + self.drift * years) * s.real
            + count * self.volatility**2 / 2 * s * (s - 1.0)
        )
        growth = count / years - self.rate + self.drift * s
        return _added(diffusion(s, years, slopes), slopes, level, growth)


def _added(
    exponent: list[Complexes], slopes: Sequence[str], level: Complexes, growth: Complexes
) -> list[Complexes]:
    """Return an exponent and its slopes, plus a term `level` whose slope in years is `growth`."""
    exponent[0] = exponent[0] + level
    if "years" in slopes:
        place = 1 + slopes.index("years")
        exponent[place] = exponent[place] + growth
    return exponent
