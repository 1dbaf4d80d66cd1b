"""Bates's 1996 model: Heston's, plus Merton's jumps."""

from collections.abc import Sequence
from typing import NamedTuple

from matcompat.models.heston import Heston
from matcompat.models.jumps import Jumps
from matcompat.models.series import PoissonSeries
from matcompat.numerics import Complexes, Floats, Part, Years


class Bates(NamedTuple):
    """K(s) = Heston's, plus years times the jumps' cumulant. Slopes: Heston's."""

    heston: Heston
    jumps: Jumps

    def exponent(self, s: Complexes, years: Years, slopes: Sequence[str]) -> list[Complexes]:
        """Return K, and its derivatives in the named variables."""
        return self.jumps.added_to(self.heston.exponent, s, years, slopes)

    def log_moment(self, power: Floats, years: Years) -> Floats:
        """Return K at real powers outside [0, 1], or infinity where the moment has exploded."""
        return self.heston.log_moment(power, years) + years * self.jumps.cumulant(power)

    def envelope(self, line: float, u: Floats, years: Years) -> Floats:
        """Return a bound on Re K(line + iu) that falls with u."""
        return self.heston.envelope(line, u, years) + years * self.jumps.envelope(line, u)

    def parts(self, shortest: float, longest: float, end: float) -> list[Part]:
        """Return parts whose characteristic functions have few ripples."""
        return self.jumps.parts(self.heston.exponent, shortest, longest, end)

    def series(self, years: float) -> PoissonSeries | None:
        """Return the series of the jumps alone, if no variance can build up."""
        return None if self.heston.series(years) is None else PoissonSeries(0.0, self.jumps)
