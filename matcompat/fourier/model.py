"""All that the engine knows of a model."""

from collections.abc import Sequence
from typing import Protocol

from matcompat.numerics import Complexes, Floats, Part, Years


class Series(Protocol):
    """A closed form, or a sum of them, that equals the integral from 0 to infinity."""

    def terms(self, years: float, target: float) -> int:
        """Return how many terms one option takes to come within `target`."""

    def legs(
        self, moneyness: Floats, years: Floats, names: Sequence[str], target: float
    ) -> tuple[Floats, Floats]:
        """Return the named legs, and their errors."""


class Model(Protocol):
    """A model of the return X. Array arguments broadcast against each other."""

    def __hash__(self) -> int:
        """Hash the parameters, as a named tuple does."""

    def exponent(self, s: Complexes, years: Years, slopes: Sequence[str]) -> list[Complexes]:
        """Return K(s), then its derivative in each of `slopes`: 'years', or the model's own."""

    def log_moment(self, power: Floats, years: Years) -> Floats:
        """Return K at real powers outside [0, 1], or infinity where that moment does not exist."""

    def envelope(self, line: float, u: Floats, years: Years) -> Floats:
        """Return a bound on Re K(line + iu) that falls with u, and no faster than -u^2 does."""

    def parts(self, shortest: float, longest: float, end: float) -> Sequence[Part]:
        """Return exp(K) as a sum of terms with few ripples, for these maturities and u < end.

        Most models are one term, ``Part(self.exponent)``.
        """

    def series(self, years: float) -> Series | None:
        """Return a closed form for this maturity, if there is one.

        At zero years it gives the slope in years, which without it counts as zero.
        """
