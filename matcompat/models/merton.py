"""Merton's 1976 model: a diffusion of constant volatility, plus jumps."""

from collections.abc import Sequence
from typing import NamedTuple

from matcompat.models.jumps import Jumps
from matcompat.models.series import PoissonSeries
from matcompat.models.summands import Summand, jump_summands
from matcompat.numerics import Complexes, Floats, Reals


class Merton(NamedTuple):
    """psi(s) = years * (volatility^2 s (s - 1) / 2 + the jumps' cumulant). Slopes: 'volatility'."""

    volatility: float  # of the diffusion alone
    jumps: Jumps

    def exponent(self, s: Complexes, years: Reals, slopes: Sequence[str]) -> list[Complexes]:
        """Return psi, and its derivatives in the named variables."""
        return self.jumps.added_to(self._diffusion, s, years, slopes)

    def has_moment(self, power: Floats, years: Reals) -> bool:
        """Tell that every moment exists."""
        return True

    def ripple(self, s: Complexes, years: Reals) -> Reals:
        """Return the jumps' ripple."""
        return self.jumps.ripple(s, years)

    def summands(self, shortest: float, longest: float, end: float) -> list[Summand]:
        """Return summands that have few ripples."""
        return jump_summands(self._diffusion, self.jumps, shortest, longest, end)

    def sketch(self, shortest: float, longest: float, depth: float) -> tuple[()]:
        """Return none, since only Chernoff's bound sees rare jumps."""
        return ()

    def series(self, years: float) -> PoissonSeries:
        """Return the Poisson series, which holds at every maturity."""
        return PoissonSeries(self.volatility, self.jumps)

    def _diffusion(self, s: Complexes, years: Reals, slopes: Sequence[str]) -> list[Complexes]:
        convexity, half_variance = s * (s - 1.0), self.volatility**2 / 2
        multiples = {"years": half_variance, "volatility": self.volatility * years}
        return [convexity * (half_variance * years)] + [convexity * multiples[n] for n in slopes]
