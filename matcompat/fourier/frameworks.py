"""The two Fourier representations of the call.

Both integrate E(s) up vertical lines s = c + iu:

    heston1993  V = (A - B) / 2 + 1/pi Int Re[ E(1 + iu) / iu - E(iu) / iu ] du
    lewis2001   V = A           + 1/pi Int Re[ E(s) / (s (s - 1)) ] du,   s = 1/2 + iu

Differentiating under the integral multiplies E(s) by s for the asset leg, by s (s - 1) for the
density, and by K's own slope for the others. So on any range the legs are the exact derivatives
of the integral over that range.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from matcompat.numerics import Complexes, Floats

_IN_THE_ASSET = ("price", "asset", "density")

_Node = TypeVar("_Node", complex, Complexes)
# The exponent and some of its slopes, at a few maturities along the last axis.
Tabulate = Callable[[Complexes, Sequence[str]], list[Complexes]]
# From such values to values for each option.
Spread = Callable[[Floats], Floats]


def slopes_among(legs: Sequence[str]) -> list[str]:
    """Return the legs that need a slope of the exponent."""
    return [name for name in legs if name not in _IN_THE_ASSET]


def factors(
    legs: Sequence[str], s: Complexes, slopes: Sequence[Complexes]
) -> list[Complexes | None]:
    """Return what multiplies the price's integrand in each leg; None in the price itself."""
    own = {"price": None, "asset": s, "density": s * (s - 1) if "density" in legs else None}
    own |= zip(slopes_among(legs), slopes, strict=True)
    return [own[name] for name in legs]


def integrands(
    legs: Sequence[str], s: Complexes, price: Complexes, slopes: Sequence[Complexes]
) -> Complexes:
    """Return the legs' integrands along a new second axis, given the price's."""
    table = np.empty((len(price), len(legs), *price.shape[1:]), dtype=np.complex128)
    for row, factor in enumerate(factors(legs, s, slopes)):
        table[:, row] = price if factor is None else price * factor
    return table


def line_scale(line: float, x: Floats) -> Floats:
    """Return A^line B^(1 - line) over max(A, B)."""
    if line in (0, 1):
        return np.exp(np.minimum(x if line else -x, 0.0))
    return np.exp(np.minimum(line * x, (line - 1) * x))


def add_outside(values: Floats, legs: Sequence[str], x: Any, lesser: Any, cash_share: Any) -> None:
    """Add the term outside a call's integral, (1 - cash_share) A - cash_share B, and parity.

    `lesser` is exp(-|x|), the lesser of A and B over the greater.
    """
    of_lesser = lesser * (1 - cash_share)
    if "price" in legs:
        values[legs.index("price")] += of_lesser - cash_share
    if "asset" in legs:
        values[legs.index("asset")] += (x <= 0) * of_lesser - (x > 0) * cash_share


class Framework(Protocol):
    """A representation of the call: shares of A and B, plus an integral over u."""

    lines: tuple[float, ...]  # the real parts c of the lines
    cash_share: float  # as `add_outside` takes it

    def kernel(self, s: _Node) -> _Node:
        """Return what multiplies E(s) in the price's integrand."""

    def subtract_head(
        self, values: Floats, legs: Sequence[str], tabulate: Tabulate, spread: Spread, x: Floats,
        width: float,
    ) -> None:  # fmt: skip
        """Take from the legs their integrals over a tiny [0, width]: width * integrand(0)."""


class TwoProbabilities:
    """Heston (1993): V = A P1 - B P2, with P1 on the line c = 1 and P2 on c = 0."""

    lines: tuple[float, ...] = (1.0, 0.0)
    cash_share = 0.5

    def kernel(self, s: _Node) -> _Node:
        """Return 1 / iu for P1, and -1 / iu for P2."""
        return (2 * s.real - 1) / (s - s.real)

    def subtract_head(
        self, values: Floats, legs: Sequence[str], tabulate: Tabulate, spread: Spread, x: Floats,
        width: float,
    ) -> None:  # fmt: skip
        """Subtract width / pi times the integrands at u = 0, which are slopes in s.

        With m1 = K'(1) and m0 = K'(0), the means of X under the asset's and the cash's measure:

            price    A (x + m1) - B (x + m0)        density    A + B
            asset    A (x + m1) + A - B             slopes     A dm1 - B dm0
        """
        # For a tiny u, Im K(c + iu) is u K'(c), with nothing to cancel.
        s = np.array([[1 + 0.5j * width], [0.5j * width]])
        terms = tabulate(s, slopes_among(legs))
        table = np.empty((len(terms), *terms[0].shape))
        for row, term in enumerate(terms):
            table[row] = term.imag
        means = spread(table.reshape(2 * len(terms), -1) * (2 / math.pi)).reshape(len(terms), 2, -1)
        asset, cash, share = line_scale(1.0, x), line_scale(0.0, x), width / math.pi
        asset_mean = asset * (share * x + means[0, 0])
        slopes = iter(means[1:])
        for leg, name in zip(values, legs, strict=True):
            if name == "price":
                leg -= asset_mean - cash * (share * x + means[0, 1])
            elif name == "asset":
                leg -= asset_mean + share * (asset - cash)
            elif name == "density":
                leg -= share * (asset + cash)
            else:
                in_asset, in_cash = next(slopes)
                leg -= asset * in_asset - cash * in_cash


class OneIntegral:
    """Lewis (2001): one integral, on the line c = 1/2."""

    lines: tuple[float, ...] = (0.5,)
    cash_share = 0.0

    def kernel(self, s: _Node) -> _Node:
        """Return -1 / (u^2 + 1/4)."""
        return 1 / (s * (s - 1))

    def subtract_head(
        self, values: Floats, legs: Sequence[str], tabulate: Tabulate, spread: Spread, x: Floats,
        width: float,
    ) -> None:  # fmt: skip
        """Subtract width / pi times the integrands at u = 0, which are real as they stand."""
        s = np.array([0.5 + 0j])
        level, *slopes = tabulate(s, slopes_among(legs))
        table = integrands(legs, s, np.exp(level) * complex(-4 * width / math.pi), slopes)
        values -= spread(table.real.T) * line_scale(0.5, x)


class Range(NamedTuple):
    """A framework's integrals from `lower` to `upper`."""

    framework: Framework
    lower: float
    upper: float


TWO_PROBABILITIES, ONE_INTEGRAL = TwoProbabilities(), OneIntegral()
