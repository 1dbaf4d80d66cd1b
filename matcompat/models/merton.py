"""Merton's 1976 model: a diffusion of constant volatility, plus jumps."""

from collections.abc import Sequence
from typing import NamedTuple

from matcompat.models.jumps import Jumps
from matcompat.models.series import PoissonSeries
from matcompat.numerics import Complexes, Floats, Part, Years


class Merton(NamedTuple):
    """K(s) = years * (volatility^2 s (s - 1) / 2 + the jumps' cumulant). Slopes: 'volatility'."""

    volatility: float  # of the diffusion alone
    jumps: Jumps

    def exponent(self, s: Complexes, years: Years, slopes: Sequence[str]) -> list[Complexes]:
        """Return K, and its derivatives in the named variables."""
        return self.jumps.added_to(self._diffusion, s, years, slopes)

    def log_moment(self, power: Floats, years: Years) -> Floats:
        """Return K at real powers, all of which exist."""
        return years * (self.volatility**2 / 2 * power * (power - 1.0) + self.jumps.cumulant(power))

    def envelope(self, line: float, u: Floats, years: Years) -> Floats:
        """Return a bound on Re K(line + iu) that falls with u."""
        diffusion = self.volatility**2 / 2 * (line * (line - 1) - u * u)
        return years * (diffusion + self.jumps.envelope(line, u))

    def parts(self, shortest: float, longest: float, end: float) -> list[Part]:
        """Return parts whose characteristic functions have few ripples."""
        return self.jumps.parts(self._diffusion, shortest, longest, end)

    def series(self, years: float) -> PoissonSeries:
        """Return the Poisson series, which holds at every maturity."""
        return PoissonSeries(self.volatility, self.jumps)

    def _diffusion(self, s: Complexes, years: Years, slopes: Sequence[str]) -> list[Complexes]:
        convexity = s * (s - 1.0)
        yearly = self.volatility**2 / 2 * convexity
        return [years * yearly] + [
            yearly if name == "years" else self.volatility * years * convexity for name in slopes
        ]
