"""How much of an integral lies beyond some u.

The integrand's envelope falls with u (`Model`, assumption 2). So its size at a few *probes*, each
times the distance to the next, bounds the rest of the integral: an upper Riemann sum.
"""

import math

import numpy as np

from matcompat.fourier.frameworks import integrands
from matcompat.fourier.task import Task
from matcompat.numerics import Floats, Reals, column, largest

# Multiples of the u in question. Any rising ones give a bound; these are close where it matters.
_RUNGS = np.array([1, 1.07, 1.2, 1.5, 3, 2**4, 2**8, 2**16, 2**32, 2**56])
PROBES, PROBE_WIDTHS = _RUNGS[:-1], np.diff(_RUNGS)

_FARTHEST = 1e50  # so that the square of a probe does not overflow


def sizes_at(task: Task, maturities: Reals, u: Floats) -> Floats:
    """Return the envelope of each component's integrand, by component, maturity and u."""
    framework, years = task.span.framework, column(maturities)
    s = np.add.outer(framework.lines, 1j * np.minimum(u, _FARTHEST)).ravel()
    psi, *slopes = task.model.exponent(s, years, task.slopes)
    price = np.exp(psi.real + task.model.ripple(s, years)) * framework.kernel(s) / math.pi
    sizes = np.abs(integrands(task.components, s, price, slopes))
    return np.asarray(sizes.reshape(*sizes.shape[:-1], -1, u.size).sum(axis=-2))


def beyond(task: Task, maturities: Reals, u: float) -> float:
    """Return a bound on the integrals from u to infinity, for any component and maturity."""
    u = min(u, _FARTHEST)
    return largest(sizes_at(task, maturities, u * PROBES) @ (u * PROBE_WIDTHS))


def remainders(sizes: Floats, widths: Floats) -> Floats:
    """Return the bound on the integral beyond each probe."""
    return np.cumsum((sizes * widths)[..., ::-1], axis=-1)[..., ::-1]
