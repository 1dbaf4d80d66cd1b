"""The midpoint rule's grid, and a first guess at it.

`midpoint` checks the grid against its terms, so a poor guess is only slow. One thing is proved here
instead, by Chernoff's bound: that no rare jump leaves a spike of density beyond the window.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matcompat.fourier.model import Model
from matcompat.numerics import EPSILON, Reals, column

MAX_NODES = 32_768
# The window's edges lie this share of the period from its centre. The gap between the window and
# its next copy keeps the two tails from cancelling at an edge, where their signs are opposite.
EDGE = 15 / 32

_MAX_ROUNDING = 2e-11  # a fifth of the accuracy promise; past it another rule serves
# A normal density's peak is about this share of its cutoff, and so is the sum of its terms.
_PEAK = 1 / 20
_TAIL_WIDTH = 1 / 32  # of the cutoff, where the decay is exponential and about 32 deep

# Every rung of these ladders gives a valid bound, so a coarse search costs only nodes.
_FREQUENCIES = [2 ** (k / 2) for k in (0, *range(3, 28), 30, 34, 40, 48, 64)]
_TILTS = 2 ** (np.array([-3, 0, *range(2, 19), 21, 24, *range(30, 61, 6)]) / 3)
_POWERS, _OVER_RATES = np.concatenate([1 + _TILTS, -_TILTS]), 1 / (_TILTS + 0.5)
_POINTS = np.append(_POWERS, 0.5 + 1j * np.array(_FREQUENCIES))
_IS_POWER = _POINTS.imag == 0


def uniform_precision(nodes: float) -> float:
    """Return the rounding error of a sum on a uniform grid, relative to its terms' sizes.

    The nth phase is off by up to n roundings, but the large terms come early. The 4 and the 16 are
    tuned: tests/fourier/test_rules.py holds the estimate above the true error.
    """
    return EPSILON * (4 + nodes / 16)


class Grid(NamedTuple):
    """Nodes 2 pi / period apart, for a window of moneyness. Each maturity may have its own."""

    centre: Reals
    period: Reals
    nodes: float  # a whole number; infinite if they would be too many to sum precisely
    cutoff: float = math.inf  # the u at which the integrand was guessed to have decayed


@functools.lru_cache(maxsize=64, typed=True)  # for scripts that loop over strikes or spots
def guess(model: Model, spans: tuple[tuple[float, float], ...], target: float) -> list[Grid]:
    """Return a grid for each span of maturities, from one evaluation of the model or its sketch.

    The cutoff is guessed at the shortest maturity, which as a rule decays last. The window comes
    from Chernoff's bound at the longest, where the moments are largest (`Model`, assumption 1):
    for any t >= 0, 'price' and 'asset' at x = -y, in units of sqrt(A B), are at most
    exp(psi(1 + t) - (t + 1/2) y). At x = y the same holds with psi(-t).
    """
    shortest, longest = spans[0] if len(spans) == 1 else column(np.array(spans).T)
    depths = [math.log((1 + last) / target) for _, last in spans]
    if len(spans) == 1 and (sketch := model.sketch(shortest, longest, depths[0])):
        return [_grid(sketch[:2], depths[0], sketch[2])]
    count = _POWERS.size
    psi = model.exponent(_POINTS, np.where(_IS_POWER, longest, shortest), ())[0]
    envelopes = psi.real[..., count:] + model.ripple(_POINTS[count:], shortest)
    moments = np.where(model.has_moment(_POWERS, longest), psi.real[..., :count], np.inf)

    cutoffs = list(map(_cutoff, envelopes.reshape(len(spans), -1).tolist(), depths))
    # In a tail, 'density' may pass that bound by its peak, and 'years' by 1 / years. The rule
    # accepts eight times the aim.
    for number, (first, _) in enumerate(spans):
        depths[number] += math.log1p(_PEAK * (min(cutoffs[number], 1e15) + 1 / first) / 8)
    heights = moments.reshape(-1, 2, _TILTS.size) + np.array(depths).reshape(-1, 1, 1)
    edges = np.fmin.reduce(heights * _OVER_RATES, axis=2, initial=np.inf).tolist()
    return list(map(_grid, edges, depths, cutoffs))


def _cutoff(envelope: list[float], depth: float) -> float:
    """Return a u where the envelope's integral falls below exp(-depth), between two rungs."""
    for u, height in zip(_FREQUENCIES, envelope, strict=True):
        if height < -depth and (share := (depth + math.log1p(_TAIL_WIDTH * u)) / -height) <= 1:
            return u * math.sqrt(share)  # on a parabola, the steepest that a model falls
    return math.inf


def _grid(edges: Sequence[float], depth: float, cutoff: float) -> Grid:
    left, right = min(edges[0], 2 * depth), min(edges[1], 2 * depth)  # t = 0 needs no moment
    period = (left + right) / (2 * EDGE)
    nodes = cutoff * period / (2 * math.pi)
    serves = 0 < nodes <= MAX_NODES and uniform_precision(nodes) * _PEAK * cutoff <= _MAX_ROUNDING
    step = 1 if nodes < 64 else 8  # large grids of one size share their layout
    nodes = step * math.ceil(nodes / step) if serves else math.inf
    return Grid((right - left) / 2, period, nodes, cutoff)
