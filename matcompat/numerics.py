"""What the rooms share: types, slicing into blocks, and the error for a passed limit."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Years = Floats | float
# Of s, the years and the names of some variables: K(s), then its derivative in each.
Exponent = Callable[[Complexes, Years, Sequence[str]], list[Complexes]]

EPSILON = float(np.finfo(np.float64).eps)


class Part(NamedTuple):
    """A term of a characteristic function: exp(exponent + iu (offset + drift * years)).

    The exponent's slopes are those of that whole sum.
    """

    exponent: Exponent
    offset: float = 0.0
    drift: float = 0.0
    ripples_until: float = 0.0  # the u below which its modulus may have spikes
    spike_width: float = math.inf


class LimitError(ValueError):
    """The work or the result would pass a limit. The message names it."""


def blocks(length: int, size: int) -> list[slice]:
    """Return consecutive slices of at most `size` items, and of at least one."""
    if 0 < length <= size:
        return [slice(0, length)]
    size = max(size, 1)
    return [slice(start, start + size) for start in range(0, length, size)]


def log_ratio(numerator: Floats | float, denominator: Floats) -> Floats:
    """Return ln(numerator / denominator), exact near 1 and safe where the ratio overflows."""
    logs = np.log(numerator / denominator)
    extreme = np.abs(logs) > 700.0
    if np.count_nonzero(extreme):
        return np.where(extreme, np.log(numerator) - np.log(denominator), logs)
    return logs
