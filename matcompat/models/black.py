"""Black's model."""

import math

import numpy as np

from matcompat.numerics import Floats


def normal_density(d: Floats) -> Floats:
    """Return the standard normal density."""
    return np.exp(-0.5 * d * d) / math.sqrt(2 * math.pi)
