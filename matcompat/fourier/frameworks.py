"""The two Fourier representations of the call.

Both integrate E(s) = A^s B^(1-s) exp(years * k(s)) up vertical lines s = c + iu:

    Heston  V = (A - B) / 2 + 1/pi Int Re[ E(1 + iu) / iu - E(iu) / iu ] du
    Lewis   V = A           + 1/pi Int Re[ E(s) / (s (s - 1)) ] du,   s = 1/2 + iu

Differentiating under the integral multiplies E(s) by s, s - 1, s (s - 1) and k(s) for the four
legs. So on any range the legs are the exact derivatives of the integral over that range.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from matcompat.models.merton import Merton
from matcompat.numerics import Complexes, Floats


class Options(NamedTuple):
    """Calls, by all that their legs depend on. `asset` and `cash` are A and B over max(A, B)."""

    moneyness: Floats
    years: Floats
    asset: Floats
    cash: Floats

    @classmethod
    def of(cls, moneyness: Floats, years: Floats) -> "Options":
        """Return the options of a moneyness and maturity."""
        asset, cash = np.exp(np.minimum(moneyness, 0.0)), np.exp(np.minimum(-moneyness, 0.0))
        return cls(moneyness, years, asset, cash)

    def part(self, rows: slice) -> "Options":
        """Return some of the options."""
        return Options._make(field[rows] for field in self)


class Framework(ABC):
    """A representation of the call: a constant, plus an integral over u."""

    lines: tuple[float, ...]  # the real parts c of the lines

    @abstractmethod
    def kernel(self, s: Complexes, line: float) -> Complexes:
        """Return what multiplies E(s) in the price's integrand."""

    @abstractmethod
    def constants(self, period: float = math.inf) -> tuple[float, float]:
        """Return the shares of A and B outside the integral, for nodes 2 pi / period apart."""

    @abstractmethod
    def subtract_head(self, legs: Floats, model: Merton, options: Options, width: float) -> None:
        """Take the integrals over a tiny [0, width] from the legs: width * integrand(0)."""

    def integrand(self, model: Merton, options: Options, u: Floats) -> Floats:
        """Return the integrands, by leg, option and node."""
        total = np.zeros((4, options.years.size, u.size))
        for line in self.lines:
            scale = options.asset**line * options.cash ** (1 - line)
            s = line + 1j * u
            cumulant = model.cumulant(s)
            wave = np.exp(np.outer(options.moneyness, 1j * u) + np.outer(options.years, cumulant))
            factors = np.array([s, s - 1, s * (s - 1), cumulant]) * self.kernel(s, line) / np.pi
            total += (factors[:, np.newaxis] * (wave * scale[:, np.newaxis])).real
        return total


class Heston(Framework):
    """Heston (1993): V = A P1 - B P2, with P1 on the line c = 1 and P2 on c = 0."""

    lines = (1.0, 0.0)

    def kernel(self, s: Complexes, line: float) -> Complexes:
        """Return 1 / iu for P1, and -1 / iu for P2."""
        return (1 if line else -1) / (s - line)

    def constants(self, period: float = math.inf) -> tuple[float, float]:
        """Return the halves in P1 and P2, which hold for the midpoint rule as they are."""
        return 0.5, 0.5

    def subtract_head(self, legs: Floats, model: Merton, options: Options, width: float) -> None:
        """At u = 0 the integrand is the slope of factor(s) E(s) at s = 1, less that at s = 0."""
        x, years, asset, cash = options
        asset_drift, cash_drift = model.drift(1), model.drift(0)
        terms = np.array([asset, cash, x * asset, x * cash, years * asset, years * cash])
        slopes = np.array(
            [
                [1.0, -1.0, 1.0, 0.0, asset_drift, 0.0],
                [1.0, -1.0, 0.0, 1.0, 0.0, cash_drift],
                [1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
                [asset_drift, -cash_drift, 0.0, 0.0, 0.0, 0.0],
            ]
        )
        legs -= (slopes * (width / math.pi)).dot(terms)


class Lewis(Framework):
    """Lewis (2001): one integral, on the line c = 1/2."""

    lines = (0.5,)

    def kernel(self, s: Complexes, line: float) -> Complexes:
        """Return -1 / (u^2 + 1/4)."""
        return 1 / (s * (s - 1))

    def constants(self, period: float = math.inf) -> tuple[float, float]:
        """Return A alone, corrected for what the poles at u = +-i/2 add to the midpoint rule."""
        decay = math.exp(-period / 2)
        return 1 / (1 + decay), decay / (1 + decay)

    def subtract_head(self, legs: Floats, model: Merton, options: Options, width: float) -> None:
        """At u = 0 the integrand is real as it stands."""
        cumulant = model.cumulant(np.array([0.5])).item()
        wave = np.sqrt(options.asset * options.cash) * np.exp(options.years * cumulant)
        legs -= np.array([[-2], [2], [1], [-4 * cumulant]]) * (width / math.pi) * wave


HESTON, LEWIS = Heston(), Lewis()
