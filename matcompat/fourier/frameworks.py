"""The two Fourier representations of the call, and the components' integrands.

Both integrate E(s) = A^s B^(1 - s) exp(psi(s)) up vertical lines s = line + iu:

    heston1993  V = (A - B) / 2 + 1/pi Int Re[ E(1 + iu) / iu - E(iu) / iu ] du
    lewis2001   V = A           + 1/pi Int Re[ E(s) / (s (s - 1)) ] du,   s = 1/2 + iu

Differentiating under the integral multiplies E(s) by s for 'asset', by s (s - 1) for 'density',
and by a slope for the others. So on any range the components are the exact derivatives of the
integral over that range.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from matcompat.elementwise import operations_for
from matcompat.numerics import Complexes, Reals


class Framework(NamedTuple):
    """A representation of the call: (1 - cash_share) A - cash_share B, plus integrals over u."""

    lines: tuple[float, ...]
    cash_share: float
    kernel: Callable[[Any], Any]  # of s: what multiplies E(s) in the price's integrand


HESTON_1993 = Framework((1.0, 0.0), 0.5, lambda s: (2 * s.real - 1) / (s - s.real))
LEWIS_2001 = Framework((0.5,), 0.0, lambda s: 1 / (s * (s - 1)))


class Range(NamedTuple):
    """A framework's integrals from `lower` to `upper`."""

    framework: Framework
    lower: float
    upper: float


# From 0 to infinity both frameworks are the same number, so one line serves.
WHOLE_RANGE = Range(LEWIS_2001, 0.0, np.inf)
# The components whose integrands have the kernel's poles, and so a term outside the integral.
WITH_POLES = ("price", "asset")


def slopes_among(components: Sequence[str]) -> tuple[str, ...]:
    """Return the components that need a slope."""
    return tuple([name for name in components if name not in ("price", "asset", "density")])


def integrands(
    components: Sequence[str], s: Complexes, price: Complexes, slopes: Sequence[Complexes]
) -> Complexes:
    """Return the components' integrands along a new first axis, given the price's."""
    if components == ("price",):  # with no copy
        return price[np.newaxis]
    table, remaining = np.empty((len(components), *price.shape), np.complex128), iter(slopes)
    for row, name in enumerate(components):
        if name == "price":
            table[row] = price
        else:
            factor = s if name == "asset" else s * (s - 1) if name == "density" else next(remaining)
            np.multiply(price, factor, out=table[row])
    return table


def line_scale(line: float, x: Reals) -> Reals:
    """Return A^line B^(1 - line) over max(A, B), on the line 0, 1/2 or 1."""
    on = operations_for(x)
    return on.exp(-0.5 * abs(x) if line == 0.5 else on.minimum(x if line else -x, 0.0))


def outside(component: str, x: Reals, lesser: Reals, cash_share: Reals) -> Reals:
    """Return the term outside a call's integral, and where x > 0 what parity adds for the put.

    Only those WITH_POLES have one. `lesser` is exp(-|x|), the lesser of A and B over the greater.
    """
    of_lesser = lesser * (1 - cash_share)
    if component == "price":
        return of_lesser - cash_share
    return (x <= 0) * of_lesser - (x > 0) * cash_share
