"""What can be said of the integrand before evaluating it: where it ends, and how fast it turns."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from matcompat.fourier.bands import Band
from matcompat.fourier.model import Model
from matcompat.fourier.waves import uniform_precision
from matcompat.numerics import Floats

MAX_NODES = 32_768
MAX_ROUNDING = 2e-11

# Every rung of these ladders gives a valid bound, so a coarse search costs no accuracy.
FREQUENCIES = 2.0 ** (np.arange(124) / 2)  # of u * sqrt(years)
_ORDINARY_FREQUENCIES = FREQUENCIES[:32]
_TILTS = 2.0 ** np.concatenate([np.arange(-16, -1, 2), np.arange(-3, 24) / 3, np.arange(8, 20)])
_POWERS: Floats = np.concatenate([1 + _TILTS, -_TILTS])
_SLOPES = _TILTS / (_TILTS + 0.5)


class Bounds(NamedTuple):
    """Bounds for all the options of a band, outside of which lies less than the target."""

    cutoff: float  # of u, on Lewis's line; infinite if it lies very far out
    up: float  # X < up, under the asset's measure
    down: float  # X > -down, under the cash's
    period: float  # that the midpoint rule needs on Lewis's line
    nodes: float  # that it then needs; infinitely many if they would be too many, or imprecise


def depth_for(target: float, years: float) -> float:
    """Return how small, as exp(-depth), a probability must be. Rho magnifies it by the years."""
    return math.log((1 + years) / target)


def find_bounds(model: Model, bands: Sequence[Band], target: float) -> list[Bounds]:
    """Return each band's bounds."""
    spans = tuple([(band.shortest, band.longest) for band in bands])
    tails, lines = _tails(model, spans, target)
    # The midpoint rule adds copies of the value from a period away, which the same moments bound.
    outermost = np.array([[[band.greatest_moneyness], [-band.least_moneyness]] for band in bands])
    periods = np.fmin.reduce(lines + outermost * _SLOPES, axis=2, initial=np.inf).tolist()

    found = []
    for (cutoff, depth, up, down), sides in zip(tails, periods, strict=True):
        # Options beyond the reach need no rule, and t = 0 serves where no moment exists.
        period = max(min(max(sides), up + down, 2 * depth), 1e-30)
        nodes = max(cutoff * period / (2 * math.pi), 1)
        # The density's terms are the largest; their sizes add up to a twentieth of the cutoff.
        serves = nodes <= MAX_NODES and uniform_precision(nodes) * (1 + cutoff / 20) <= MAX_ROUNDING
        found.append(Bounds(cutoff, up, down, period, math.ceil(nodes) if serves else math.inf))
    return found


@functools.lru_cache(maxsize=32, typed=True)  # for scripts that loop over strikes or spots
def _tails(
    model: Model, spans: Sequence[tuple[float, float]], target: float
) -> tuple[list[tuple[float, float, float, float]], Floats]:
    """Return each span's cutoff, depth and two reaches; and by side and tilt, the period at x = 0.

    The shortest maturity decays last, and the longest reaches furthest.
    """

    def column(values: Sequence[float]) -> Any:
        return values[0] if len(values) == 1 else np.array(values)[:, np.newaxis]

    shortest, longest = zip(*spans, strict=True)
    depths = [depth_for(target, years) for years in longest]
    ladder = _ORDINARY_FREQUENCIES
    cutoffs = find_cutoff(model, 0.5, column(shortest), column(depths), ladder).tolist()

    # Chernoff: P(X > y) <= exp(K(1 + t) - t y) under the asset's measure, and likewise below.
    # The density in that tail grows with the cutoff, and the slope in years with 1 / years.
    for number, years in enumerate(shortest):
        depths[number] += math.log1p((min(cutoffs[number], 1e15) + 1 / years) / 8)
    heights = model.log_moment(_POWERS, column(longest)) + column(depths)
    heights = heights.reshape(-1, 2, _TILTS.size)
    reaches = np.fmin.reduce(heights / _TILTS, axis=2, initial=np.inf).T.tolist()
    return list(zip(cutoffs, depths, *reaches, strict=True)), heights / (_TILTS + 0.5)


def find_cutoff(model: Model, line: float, years: Any, depth: Any, ladder: Floats) -> Floats:
    """Return a u beyond which the integral of |exp(K)| is below exp(-depth), for a column of years.

    It is infinite if no rung of the ladder is deep enough. Below such a rung the envelope lies
    under the parabola through it, which gives a u between rungs.
    """
    u = ladder * years**-0.5
    share = (depth + np.log1p(u / 32)) / np.abs(model.envelope(line, u, years))
    candidates = np.where(share <= 1, u * np.sqrt(share), np.inf)
    return np.asarray(np.minimum.reduce(candidates.reshape(-1, ladder.size), axis=1))
