"""What can be said of the integrand before evaluating it: how fast it turns, and where it ends."""

import functools
import math
from typing import NamedTuple

import numpy as np

from matcompat.fourier.frameworks import Framework, Options
from matcompat.models.merton import Merton
from matcompat.numerics import Floats

# Any tilt gives a valid Chernoff bound, so a coarse search for the best one costs no accuracy.
_TILTS = 2.0 ** (np.arange(-32, 44) / 2)


class Bounds(NamedTuple):
    """Bounds that hold for all of some options, outside of which lies less than exp(-depth)."""

    depth: float
    cutoff: float  # of u
    up: float  # X < up
    down: float  # X > -down
    moneyness: tuple[float, float]  # the least and the greatest x

    @property
    def frequency(self) -> float:
        """Return the bound on |x + X|, which is the integrand's highest frequency in u."""
        return max(self.up + self.moneyness[1], self.down - self.moneyness[0])


def find_bounds(model: Merton, framework: Framework, options: Options, target: float) -> Bounds:
    """Return bounds that keep every leg within `target`. The options are sorted by maturity."""
    shortest, longest = options.years.item(0), options.years.item(-1)
    # Derivatives magnify what is left out of a probability, by at most about this much.
    magnification = (1 + longest + 1 / shortest + 1 / model.diffusion_spread(shortest)) * (
        1 + model.jump_rate * (1 + abs(model.mean_jump))
    )
    depth = math.log(magnification / target)

    # Chernoff: P(X > y) <= exp(years k(1 + t) - t y) under both measures, and likewise below.
    # k is positive outside [0, 1], so the longest maturity has the widest tails.
    reaches = (longest * _tail_cumulants(model) + depth) / _TILTS
    up, down = np.fmin.reduce(reaches, axis=1).tolist()
    x = options.moneyness
    moneyness = x.item(x.argmin()), x.item(x.argmax())
    return Bounds(depth, find_cutoff(model, framework, shortest, depth), up, down, moneyness)


@functools.lru_cache(maxsize=16)
def _tail_cumulants(model: Merton) -> Floats:
    return model.cumulant(np.array([1 + _TILTS, -_TILTS]))


def find_cutoff(model: Merton, framework: Framework, years: float, depth: float) -> float:
    """Return a u beyond which the characteristic function stays below exp(-depth).

    Its modulus is at most exp(-years (vol^2 u^2 / 2 + rate (1 - exp(-jump_vol^2 u^2 / 2)))), and
    either term may be the one that gets there first.
    """
    cutoff = math.sqrt(2 * depth) / model.diffusion_spread(years)
    jumps = years * min(map(model.tilted_rate, framework.lines))
    if jumps > depth and model.jump_volatility > 0:
        return min(cutoff, math.sqrt(-2 * math.log1p(-depth / jumps)) / model.jump_volatility)
    return cutoff
