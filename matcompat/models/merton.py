"""Merton's model, and its characteristic exponent."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# The series needs about 18 * sqrt(jumps) terms, and the exponent loses jumps * epsilon.
MAX_EXPECTED_JUMPS = 1e6
# Series terms or quadrature nodes in one call, summed over its contracts: several minutes' work.
MAX_EVALUATIONS = 5e9


class LimitError(ValueError):
    """The work or the result would pass a limit. The message names it."""


def check_evaluations(count: float) -> None:
    """Refuse a call that would seem to hang."""
    if not count <= MAX_EVALUATIONS:
        raise LimitError(
            f"the call needs about {count:.2g} evaluations, past the limit of "
            f"{MAX_EVALUATIONS:.0e}; price fewer contracts at a time"
        )


class Merton(NamedTuple):
    """A diffusion with Poisson jumps, each of which multiplies the price by a lognormal 1 + J."""

    volatility: float  # of the diffusion alone
    mean_jump: float  # the mean of J
    jump_volatility: float  # the standard deviation of ln(1 + J)
    jump_rate: float  # jumps a year

    def cumulant(self, s: NDArray[Any]) -> NDArray[Any]:
        """Return k(s) = ln E[exp(s X)] / years. At s = iu it is the characteristic exponent."""
        convexity = s * (s - 1.0)
        exponent: NDArray[Any] = self.volatility**2 / 2 * convexity
        if self.jump_rate:
            log_moment = s * math.log1p(self.mean_jump) + self.jump_volatility**2 / 2 * convexity
            exponent += self.jump_rate * (np.expm1(log_moment) - s * self.mean_jump)
        return exponent

    def drift(self, tilt: float) -> float:
        """Return k'(tilt): the yearly mean of X under the measure weighted by exp(tilt X)."""
        log_jump = math.log1p(self.mean_jump) + self.jump_volatility**2 * (tilt - 0.5)
        jumps = self.tilted_rate(tilt) * log_jump - self.jump_rate * self.mean_jump
        return self.volatility**2 * (tilt - 0.5) + jumps

    def tilted_rate(self, tilt: float) -> float:
        """Return the jumps a year under the measure weighted by exp(tilt X), for 0 <= tilt <= 1."""
        convexity = tilt * (tilt - 1) / 2
        moment = math.pow(1 + self.mean_jump, tilt) * math.exp(self.jump_volatility**2 * convexity)
        return self.jump_rate * moment

    def expected_jumps(self, years: float) -> float:
        """Return the mean number of jumps, under the measure that has more of them."""
        return years * max(self.tilted_rate(0), self.tilted_rate(1))

    def diffusion_spread(self, years: float) -> float:
        """Return the diffusion's standard deviation, kept large enough to divide by."""
        return max(self.volatility * math.sqrt(years), 1e-140)
