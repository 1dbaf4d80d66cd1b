"""What a rule is asked for, the options that it is asked about, and what it answers.

Every rule is a sum over nodes of a term, which depends on the maturity, times a phase factor,
which depends on the strike. A rule tabulates its terms and leaves the adding up to `Options`,
which does it as plainly as it goes. `batching` has faster ways to the same sums.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

from matcompat.elementary import cos_and_sin, from_parts
from matcompat.fourier.frameworks import Range
from matcompat.fourier.model import Model
from matcompat.numerics import Complexes, Floats, Reals, column

# A float or an array for each component: a list of them, or an array's rows.
ByComponent: TypeAlias = Any


class Task(NamedTuple):
    """Some components of a model's integral, each with an error of about `target` or less."""

    model: Model
    span: Range
    components: Sequence[str]
    slopes: Sequence[str]  # those among the components
    target: float

    def aim(self, longest: float) -> float:
        """Return the error to aim at, given that rho multiplies a component by the years."""
        return self.target / (1 + longest)


class Estimate(NamedTuple):
    """For each component, the options' values and errors; one error may stand for all."""

    values: ByComponent
    errors: ByComponent  # infinite where nothing is known


class Phases(Protocol):
    """A rule's phase factors: complex functions of z, the moneyness scaled or shifted."""

    def frequency(self) -> float:
        """Return the highest frequency among them."""

    def at(self, z: Reals) -> Floats:
        """Return each one's real part and then minus its imaginary part, along the first axis."""


class UniformPhases(NamedTuple):
    """exp(i n z) for n = first, first + 1, ..."""

    first: float
    nodes: int

    def frequency(self) -> float:
        """Return the highest frequency."""
        return self.first + self.nodes

    def at(self, z: Reals) -> Floats:
        """Return cos(n z) and -sin(n z), for each n in turn."""
        n = np.arange(self.first, self.first + self.nodes)
        return from_parts(*cos_and_sin(n * column(-z))).view(np.float64).T


class Options:
    """Options, and the plain way to add up a rule's terms for them: one option at a time.

    The years are each option's, or one float for all. A float needs no axis of its own.
    """

    def __init__(self, moneyness: Reals, years: Reals) -> None:
        self.moneyness, self.years = moneyness, years
        self.maturities = years  # at which a rule tabulates its terms, and checks them

    def per_option(self, bounds: Reals) -> Reals:
        """Return a bound for each of `maturities` as one for each option."""
        return bounds

    def smoothed(self, shifts: Reals) -> tuple[Reals, Reals]:
        """Return shifts near these at each of `maturities`, and the same shifts for each option."""
        return shifts, self.per_option(shifts)

    def sums(self, terms: Complexes, phases: Phases, z: Reals, target: float) -> Estimate:
        """Return Re Sum terms * phases(z), and any error that this way adds to plain rounding.

        The terms are by row, maturity and node, and each row has one error for all its options.
        Each sum is its own product, so that no digit depends on the other rows.
        """
        rows, factors = terms.view(np.float64), phases.at(z).T
        sums = np.vecdot(rows[:, np.newaxis] if rows.ndim == factors.ndim else rows, factors)
        return Estimate(sums.tolist() if sums.ndim == 1 else sums, [0.0] * len(rows))
