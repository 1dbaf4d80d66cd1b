"""Heston's 1993 model: the variance follows a square-root process."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from matcompat.elementary import exp, expm1, log1p
from matcompat.models.jumps import Jumps
from matcompat.models.series import PoissonSeries
from matcompat.numerics import Complexes, Floats, Reals, gauss_legendre, largest

# Where (|beta| + |d|) * years is below _BRIEF, the closed form of D's integral cancels to about
# 100 roundings or worse, and four Gauss points are exact to 1e-16.
_BRIEF = 0.05
_GAUSS_NODES, _GAUSS_WEIGHTS = gauss_legendre(4)
_CONSTANT_VARIANCE = 1e-30  # a vol of variance below which ln(1 + z) is z, to the last digit
_TINY = 1e-300  # an imaginary part for d^2, so that d can divide
_CERTAIN = PoissonSeries(0.0, Jumps(), idle_slopes=("long_run_volatility",))


class Heston(NamedTuple):
    """psi(s) = variance * D + kappa * long_run_variance * (the integral of D over the years).

    D solves Riccati's D' = c / 2 - beta D + vol_of_variance^2 D^2 / 2 from D = 0, where
    c = s (s - 1) and beta = kappa + risk_premium - correlation * vol_of_variance * s.

    Slopes: 'volatility' and 'long_run_volatility', the square roots of the two variances.
    """

    variance: float
    long_run_variance: float
    kappa: float  # the speed of mean reversion
    vol_of_variance: float
    correlation: float
    risk_premium: float = 0.0

    def exponent(self, s: Complexes, years: Reals, slopes: Sequence[str]) -> list[Complexes]:
        """Return psi, and its derivatives in the named variables."""
        if not self._has_variance:  # whatever D does
            return [np.zeros_like(s * years) for _ in range(1 + len(slopes))]
        solution, integral, growth = self._riccati(s, years, "years" in slopes)
        kappa_theta = self.kappa * self.long_run_variance + 0j
        found = [solution * (self.variance + 0j) + integral * kappa_theta]
        for name in slopes:
            if name == "years":
                found.append(self.variance * growth + kappa_theta * solution)
            elif name == "volatility":
                found.append(2 * math.sqrt(self.variance) * solution)
            elif name == "long_run_volatility":
                found.append(2 * math.sqrt(self.long_run_variance) * self.kappa * integral)
        return found

    def has_moment(self, power: Floats, years: Reals) -> Any:
        """Tell where a moment has not yet exploded (Andersen and Piterbarg, 2007).

        It does so when cosh(d years / 2) + beta sinh(d years / 2) / d first reaches zero.
        """
        sigma = self.vol_of_variance
        minus_beta = self.correlation * sigma * power - (self.kappa + self.risk_premium)
        constant, linear, square = self._d_squared()
        minus_d_squared = (square * power - linear) * power - constant
        turning = np.sqrt(np.maximum(minus_d_squared, 0.0))
        exists = turning * (years / 2) <= np.arctan2(turning, minus_beta)
        if self._can_cancel:  # a real d needs beta < 0; nothing cancels in this test
            d = np.sqrt(-minus_d_squared)
            margin = (d + minus_beta) ** 2 * np.exp(-d * years) - sigma**2 * power * (power - 1)
            exists &= ~((minus_beta > 0) & (margin <= 0))
        return exists if self._has_variance else True

    def ripple(self, s: Complexes, years: Reals) -> float:
        """Return 0, since Re psi falls with u by itself."""
        return 0.0

    def summands(self, shortest: float, longest: float, end: float) -> tuple[()]:
        """Return none, since there are no ripples."""
        return ()

    def series(self, years: float) -> PoissonSeries | None:
        """Return the one-term series of a certain return, if no variance can build up."""
        return None if years and self._has_variance else _CERTAIN

    def sketch(self, shortest: float, longest: float, depth: float) -> list[float]:
        """Return a normal law's width and cutoff, each with an exponential tail's or decay's.

        The tails fall at the powers whose moments explode, which two fixed-point steps find. The
        factors are tuned, and decide only how often a grid is refined.
        """
        variance, long_run, kappa, sigma, rho, premium = self
        speed, (constant, linear, square) = kappa + premium, self._d_squared()
        if self._can_cancel or abs(rho) > 0.95 or min(speed, sigma, variance, shortest) < 1e-6:
            return []
        # The expected variance, integrated up to the shortest and the longest maturity.
        excess = (variance - (mean := kappa * long_run / speed)) / speed
        first, last = (mean * t - excess * math.expm1(-speed * t) for t in (shortest, longest))
        found = []
        for side in (1, -1):
            turning = math.pi / longest
            for _ in range(2):
                root = math.sqrt(linear * linear + 4 * square * (constant + turning * turning))
                power = (linear + side * root) / (2 * square)
                turning = 2 * math.atan2(turning, rho * sigma * power - speed) / longest
            found.append(0.95 * (depth / abs(power - 0.5) + math.sqrt(2 * depth * last)) + last / 8)
        decay = math.sqrt(square) * (variance + kappa * long_run * shortest) / sigma**2
        return [*found, math.hypot((depth + 2.5) / decay, math.sqrt(2.1 * depth / first))]

    @property
    def _has_variance(self) -> bool:
        return bool(self.variance or self.kappa * self.long_run_variance)

    @property
    def _can_cancel(self) -> bool:
        """Tell whether beta < 0 somewhere on [0, 1].

        If not, |beta|^2 <= sigma^2 |c| wherever Re beta < 0. So only then can beta + d cancel, or
        a moment with a real d explode.
        """
        return self.kappa + self.risk_premium < max(self.correlation * self.vol_of_variance, 0)

    def _d_squared(self) -> tuple[float, float, float]:
        """Return a, b and g of d^2 = beta^2 - sigma^2 c = a + b s - g s^2; no s^2 cancels."""
        speed, sigma, rho = self.kappa + self.risk_premium, self.vol_of_variance, self.correlation
        return speed**2, sigma * (sigma - 2 * speed * rho), sigma**2 * (1 - rho) * (1 + rho)

    def _riccati(
        self, s: Complexes, years: Reals, with_growth: bool
    ) -> tuple[Complexes, Complexes, Complexes]:
        """Return D, its integral, and D' if asked for.

        With p = c / (beta + d), y = (1 - exp(-d years)) / 2d and z = sigma^2 p y, they are
        c y / (1 + z),  p years - 2 ln(1 + z) / sigma^2  and  c exp(-d years) / 2 (1 + z)^2.
        """
        speed, sigma_squared = self.kappa + self.risk_premium, self.vol_of_variance**2 + 0j
        # NumPy is quicker with complex numbers beside a complex array.
        c, (constant, linear, square) = s * (s - (1 + 0j)), self._d_squared()
        d = np.sqrt((s * (0j - square) + (linear + 0j)) * s + complex(constant, _TINY))
        beta = complex(-self.correlation * self.vol_of_variance) * s + complex(speed)
        beta_plus_d, time = beta + d, years + 0j
        if can_cancel := self._can_cancel:
            # Where Re beta < 0 the other root, -d, avoids the cancelling for as long as it keeps
            # the logarithm on its principal branch.
            beta_less_d, is_negative = beta - d, beta.real < 0
            beta_plus_d = np.where(is_negative, sigma_squared * c / beta_less_d, beta_plus_d)
            other = is_negative & (abs(beta_plus_d) * np.exp(d.real * years) < abs(beta_less_d))
            d, beta_plus_d = np.where(other, -d, d), np.where(other, beta_less_d, beta_plus_d)
        p = c / beta_plus_d
        decay_less_one = expm1(d * -time)
        y = decay_less_one * ((-0.5 + 0j) / d)
        z = sigma_squared * p * y
        one_plus_z, logarithm = z + (1 + 0j), log1p(z)
        decay = decay_less_one + 1 if with_growth else decay_less_one
        if can_cancel and np.count_nonzero(cancels := np.abs(one_plus_z) < 0.5):
            decay = exp(d * -time)
            one_plus_z[cancels] = ((beta_plus_d - sigma_squared * p * decay) / (2 * d))[cancels]
            logarithm[cancels] = np.log(one_plus_z[cancels])

        is_random = self.vol_of_variance > _CONSTANT_VARIANCE
        integral = p * time - (logarithm * (2 / sigma_squared) if is_random else 2 * p * y)
        # Otherwise beta is small only where p is, and what cancels does not matter.
        if abs(speed) * -largest(-years) < _BRIEF:
            brief = (np.abs(beta) + np.abs(d)) * years < _BRIEF
            if np.count_nonzero(brief):
                own = [values[brief] for values in np.broadcast_arrays(c, beta, d, time)]
                integral[brief] = _integrate_briefly(*own)
        solution = c * y / one_plus_z
        return solution, integral, c * decay / (2 * one_plus_z**2) if with_growth else solution


def _integrate_briefly(c: Complexes, beta: Complexes, d: Complexes, years: Complexes) -> Complexes:
    """Return the integral of D by Gauss's rule."""
    times = np.multiply.outer((1 + _GAUSS_NODES) / 2, years)
    y = expm1(d * -times) * (-0.5 / d)
    return np.asarray(_GAUSS_WEIGHTS.dot(y / (1 + (beta - d) * y)) * c * (years / 2))
