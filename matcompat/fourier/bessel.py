"""The spherical Bessel functions that Filon's rule needs, all orders at once."""

import numpy as np
from numpy.polynomial.legendre import legvander

from matcompat.elementary import cos_and_sin
from matcompat.numerics import Floats, gauss_legendre

NODES = 24  # in one of Filon's panels, and so the number of orders

# 42 points are exact to degree 83, past which P_k(t) exp(iwt) has nothing left for |w| <= NODES.
_FINE_POINTS, _FINE_WEIGHTS = (values[21:] for values in gauss_legendre(42))
_FINE_RULE = legvander(_FINE_POINTS, NODES - 1).T * _FINE_WEIGHTS
_FINE_RULE *= np.array([1, 1, -1, -1])[np.arange(NODES) % 4, np.newaxis]


def spherical_bessel(w: Floats) -> Floats:
    """Return j_k(w) by k < NODES and w, many times faster than SciPy does one order at a time.

    Past w = NODES the recurrence is stable. Below, Gauss's rule does the defining integral exactly.
    """
    result = np.empty((NODES, w.size))
    is_near = np.abs(w) <= NODES
    if near := np.count_nonzero(is_near):
        columns = slice(None) if near == w.size else is_near
        cosine, sine = cos_and_sin(np.multiply.outer(_FINE_POINTS, w[columns]))
        result[0::2, columns] = _FINE_RULE[0::2] @ cosine
        result[1::2, columns] = _FINE_RULE[1::2] @ sine
    if near < w.size:
        (cosine, sine), inverse = cos_and_sin(w[~is_near]), 1 / w[~is_near]
        orders = [sine * inverse, (sine * inverse - cosine) * inverse]
        for k in range(1, NODES - 1):
            orders.append((2 * k + 1) * inverse * orders[k] - orders[k - 1])
        result[:, ~is_near] = orders
    return result
