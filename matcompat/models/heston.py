"""Heston's 1993 model: the variance follows a square-root process."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from matcompat.elementary import exp, expm1, log1p
from matcompat.models.jumps import Jumps
from matcompat.models.series import PoissonSeries
from matcompat.numerics import Complexes, Floats, Part, Years

_GAUSS_NODES, _GAUSS_WEIGHTS = leggauss(4)
_BRIEF = 0.05  # of (|beta| + |d|) * years
_NO_NOISE = 1e-30  # of the variance's volatility


class Heston(NamedTuple):
    """K(s) = variance * B + reversion * long_run_variance * (the integral of B over the years).

    B solves B' = c / 2 - beta B + noise^2 B^2 / 2 from B = 0, where c = s (s - 1) and
    beta = reversion + risk_premium - correlation * noise * s.

    Slopes: 'volatility' and 'long_run_volatility', the square roots of the two variances.
    """

    variance: float
    long_run_variance: float
    reversion: float
    noise: float  # the volatility of the variance
    correlation: float
    risk_premium: float = 0.0

    def exponent(self, s: Complexes, years: Years, slopes: Sequence[str]) -> list[Complexes]:
        """Return K, and its derivatives in the named variables."""
        if not self._has_variance:  # whatever B does
            return [np.zeros_like(s * years) for _ in range(1 + len(slopes))]
        b, integral, b_slope = self._riccati(s, years, "years" in slopes)
        inflow = self.reversion * self.long_run_variance
        terms = [self.variance * b + inflow * integral]
        for name in slopes:
            if name == "years":
                terms.append(self.variance * b_slope + inflow * b)
            elif name == "volatility":
                terms.append(2 * math.sqrt(self.variance) * b)
            else:
                terms.append(2 * math.sqrt(self.long_run_variance) * self.reversion * integral)
        return terms

    def log_moment(self, power: Floats, years: Years) -> Floats:
        """Return K at real powers outside [0, 1], or infinity where the moment has exploded.

        It does so when cosh(d years / 2) + beta sinh(d years / 2) / d first reaches zero.
        """
        s = power.astype(np.complex128)
        beta, d = self._beta_and_d(s)
        size, pull = np.abs(d), beta.real
        # For real d, that needs beta < 0; the test is arranged so that nothing cancels.
        margin = (size - pull) ** 2 * np.exp(-size * years) - self.noise**2 * power * (power - 1)
        exists = np.where(
            d.imag == 0, (pull >= 0) | (margin > 0), size * years < 2 * np.arctan2(size, -pull)
        )
        return np.where(
            exists | (not self._has_variance), self.exponent(s, years, ())[0].real, np.inf
        )

    def envelope(self, line: float, u: Floats, years: Years) -> Floats:
        """Return Re K(line + iu), which falls with u."""
        return self.exponent(line + 1j * u, years, ())[0].real

    def parts(self, shortest: float, longest: float, end: float) -> list[Part]:
        """Return the model whole, since its characteristic function does not ripple."""
        return [Part(self.exponent)]

    def series(self, years: float) -> PoissonSeries | None:
        """Return the one-term series of a certain return, if no variance can build up."""
        return None if years and self._has_variance else PoissonSeries(0.0, Jumps())

    @property
    def _has_variance(self) -> bool:
        return bool(self.variance or self.reversion * self.long_run_variance)

    def _beta_and_d(self, s: Complexes) -> tuple[Complexes, Complexes]:
        """Return beta and d = sqrt(beta^2 - noise^2 c), expanded so that no s^2 cancels."""
        pull, noise, rho = self.reversion + self.risk_premium, self.noise, self.correlation
        linear, square = noise * (noise - 2 * pull * rho), noise**2 * (1 - rho) * (1 + rho)
        d: Any = np.sqrt(pull**2 + s * (linear - square * s)) + 1e-150  # so that it can divide
        return -rho * noise * s + complex(pull), d

    def _riccati(
        self, s: Complexes, years: Years, with_slope: bool
    ) -> tuple[Complexes, Complexes, Complexes]:
        """Return B, its integral, and B' if asked for.

        With r = c / (beta + d), y = (1 - exp(-d years)) / 2d and z = noise^2 r y, they are
        c y / (1 + z),  r years - 2 ln(1 + z) / noise^2  and  c exp(-d years) / 2 (1 + z)^2.
        """
        c, noise_squared = s * (s - 1.0), self.noise**2
        beta, d = self._beta_and_d(s)
        beta_plus_d, repelled = beta + d, beta.real < 0
        if any_repelled := np.count_nonzero(repelled):
            # Here beta + d cancels. The other root, -d, avoids that for as long as it keeps the
            # logarithm on its principal branch.
            beta_less_d = beta - d
            beta_plus_d = np.where(repelled, noise_squared * c / beta_less_d, beta_plus_d)
            other = repelled & (np.abs(beta_plus_d) * np.exp(d.real * years) < np.abs(beta_less_d))
            d, beta_plus_d = np.where(other, -d, d), np.where(other, beta_less_d, beta_plus_d)
        r = c / beta_plus_d
        decay_less_one = expm1(d * -years)
        y = decay_less_one * (-0.5 / d)
        z = noise_squared * r * y
        decay, one_plus_z, logarithm = decay_less_one, 1 + z, log1p(z)
        if with_slope:
            decay = decay_less_one + 1
        if any_repelled and np.count_nonzero(cancels := np.abs(one_plus_z) < 0.5):
            decay = exp(d * -years)
            one_plus_z[cancels] = ((beta_plus_d - noise_squared * r * decay) / (2 * d))[cancels]
            logarithm[cancels] = np.log(one_plus_z[cancels])

        b = c * y / one_plus_z
        lag = logarithm * (2 / noise_squared) if self.noise > _NO_NOISE else 2 * r * y
        integral = r * years - lag
        brief = (np.abs(beta) + np.abs(d)) * years < _BRIEF
        if np.count_nonzero(brief):  # the two terms cancel, but B is then nearly a straight line
            own = np.empty((4, *brief.shape), dtype=np.complex128)
            own[0], own[1], own[2], own[3] = c, beta, d, years
            integral[brief] = _integrate_briefly(*own[:, brief])
        return b, integral, c * decay / (2 * one_plus_z * one_plus_z) if with_slope else b


def _integrate_briefly(c: Complexes, beta: Complexes, d: Complexes, years: Complexes) -> Complexes:
    """Return the integral of B by Gauss's rule."""
    times = np.multiply.outer((1 + _GAUSS_NODES) / 2, years)
    y = expm1(d * -times) * (-0.5 / d)
    return np.asarray(_GAUSS_WEIGHTS.dot(y / (1 + (beta - d) * y)) * c * (years / 2))
