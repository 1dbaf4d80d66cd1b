"""Which numbers of jumps matter, and their Poisson weights."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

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


def window(mean: float, depth: float) -> int:
    """Return how many terms leave out less than exp(-depth) of the weight, and one more."""
    if mean > depth:
        return math.ceil(2 * math.sqrt(2 * mean * depth) + 2 * depth / 3) + 3
    count, weight, least = 0, math.exp(-mean), math.exp(-depth) / 2
    while count < mean or weight > least:
        count += 1
        weight *= mean / count
    return count + 1


class Window(NamedTuple):
    """Poisson weights by term and option, in three factors: by_term * table * by_option."""

    first: Floats | float  # the first term's number of jumps
    by_term: Floats
    table: Floats
    by_option: Floats


def windows(rates: Sequence[float], years: Floats, terms: int, depth: float) -> list[Window]:
    """Return the weights of each rate's `window`, from ratios, since factorials cancel."""
    longest, steps = float(years.max()), np.arange(1.0, terms)
    if max(rates) * longest <= 2 * depth:  # all start at no jump, and share the powers of the years
        powers = _running_product(years / longest, terms)
        by_terms = (_running_product((rate * longest / steps)[:, None], terms) for rate in rates)
        return [
            Window(0.0, by_term[:, 0], powers, np.exp(-rate * years))
            for rate, by_term in zip(rates, by_terms, strict=True)
        ]
    found = []
    for means in (rate * years for rate in rates):  # exp(-mean) could underflow
        first = np.floor(np.maximum(means - np.sqrt(2 * depth * means), 0))
        table = _running_product(means / (first + steps[:, np.newaxis]), terms)
        found.append(Window(first, np.ones(terms), table, 1 / table.sum(axis=0)))
    return found


def _running_product(ratios: Floats, terms: int) -> Floats:
    """Return 1, then the products of successive rows of ratios; or the powers of one row."""
    products = np.empty((terms, ratios.shape[-1]))
    products[0] = 1
    if ratios.ndim == 1 and terms < ratios.size:  # NumPy's own is slow across many short columns
        for term in range(1, terms):
            np.multiply(products[term - 1], ratios, out=products[term])
        return products
    products[1:] = ratios
    return np.cumprod(products, axis=0, out=products)


def likely_counts(least_mean: float, greatest_mean: float) -> range:
    """Return the numbers of jumps that matter under some mean between the two."""

    def first(mean: float) -> int:
        return int(max(mean - math.sqrt(2 * DEPTH * mean), 0))

    return range(first(least_mean), first(greatest_mean) + window(greatest_mean, DEPTH))


def log_weight(count: int, means: Floats | float) -> Floats:
    """Return the log-probability of a count, relative to its peak so that nothing large cancels."""
    if count < 30:
        return np.asarray(xlogy(count, means) - means - math.lgamma(count + 1))
    stirling = np.polyval([-1 / 1680, 1 / 1260, -1 / 360, 1 / 12], count**-2) / count
    peak = -math.log(2 * math.pi * count) / 2 - stirling
    return np.asarray(peak + count * np.log(means / count) - (means - count))
