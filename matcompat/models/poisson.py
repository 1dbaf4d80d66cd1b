"""Which numbers of jumps matter, and their Poisson weights."""

import math
from typing import NamedTuple

import numpy as np

from matcompat.numerics import Floats

DEPTH = 37.0  # terms below exp(-DEPTH) of the largest are beyond double precision
MAX_DEPTH = 750.0  # and weights below exp(-MAX_DEPTH) are zero


class Terms(NamedTuple):
    """Consecutive numbers of jumps around each mean's mode, by mean and term."""

    jumps: Floats
    log_weights: Floats  # 0 at the mode

    def up_to_last(self, importance: Floats) -> "Terms":
        """Drop the upper terms whose log-importance is negligible for every mean."""
        matters = importance >= importance.max(axis=1, keepdims=True) - DEPTH
        # One term more, which the weights' derivative needs however small the mean is.
        count = matters.shape[1] - int(np.argmax(matters.any(axis=0)[::-1])) + 1
        return Terms(self.jumps[:, :count], self.log_weights[:, :count])

    def weights(self) -> Floats:
        """Return the probabilities."""
        weights = np.exp(self.log_weights)
        weights /= weights.sum(axis=1, keepdims=True)
        return weights


def term_count(mean: float, depth: float = DEPTH) -> int:
    """Return how many terms `terms_around_mode` takes, by Bernstein's bound on each tail."""
    below = min(mean, math.sqrt(2 * mean * DEPTH))
    return math.ceil(below + math.sqrt(2 * mean * depth) + 2 * depth / 3) + 3


def terms_around_mode(means: Floats, depth: float = DEPTH) -> Terms:
    """Return terms that leave out exp(-DEPTH) of the weight below and exp(-depth) above.

    Summing the logs of successive ratios avoids both exp(-mean), which underflows, and the large
    factorials, which cancel.
    """
    means = means[:, np.newaxis]
    first = np.floor(np.maximum(means - np.sqrt(2 * means * DEPTH), 0))
    jumps = first + np.arange(term_count(float(means.max()), depth), dtype=np.float64)
    log_weights = np.zeros(jumps.shape)
    np.cumsum(np.log(means / jumps[:, 1:]), axis=1, out=log_weights[:, 1:])
    return Terms(jumps, log_weights - log_weights.max(axis=1, keepdims=True))


def weight_slopes(weights: Floats) -> Floats:
    """Return the weights' derivatives in the mean, w[j - 1] - w[j], by mean and term."""
    return -np.diff(weights, axis=1, prepend=0)
