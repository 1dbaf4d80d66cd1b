"""From the caller's tolerances to the rules' target, and from their estimates to a verdict."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matcompat.fourier.frameworks import line_scale
from matcompat.fourier.task import Estimate
from matcompat.numerics import Indices, Reals, largest

# Aiming at this share of the tolerance costs a few nodes, and covers the step to the outputs.
_MARGIN = 0.01
_LEAST_TARGET, _GREATEST_TARGET = 1e-17, 0.01  # below rounding; and where bounds lose their sense
_SMALL_COMPONENT = 1e-4  # the size for which the relative tolerance picks the first target
# Less than this cannot be 1e-6 of the spot or strike, unless negative rates make A or B five times
# those: an output is made of two components, or of more with small factors.
_NOTABLE = 1e-7

_NONE: Indices = np.empty(0, np.intp)


class Doubts(NamedTuple):
    """The places of the options whose results call for a second look."""

    missed: Indices = _NONE  # the tolerances
    worst_error: float = 0.0  # among those
    shortened: Indices = _NONE  # by a notable piece below the lower limit

    def plus(self, other: "Doubts", places: Indices | range) -> "Doubts":
        """Return these and the doubts about some other options, which lie at the given places."""
        if other is NO_DOUBTS:
            return self
        known = np.asarray(places)
        return Doubts(
            np.concatenate([self.missed, known[other.missed]]),
            np.maximum(self.worst_error, other.worst_error),
            np.concatenate([self.shortened, known[other.shortened]]),
        )


NO_DOUBTS = Doubts()


class Tolerances(NamedTuple):
    """Each of the call's components, in units of max(A, B), is to be within either."""

    absolute: float
    relative: float

    def target(self, component: float = _SMALL_COMPONENT) -> float:
        """Return the error for the rules to aim at, if no component is smaller than this."""
        tolerance = max(self.absolute, component * self.relative)
        return min(max(_MARGIN * tolerance, _LEAST_TARGET), _GREATEST_TARGET)

    def judge(self, names: Sequence[str], x: Reals, estimate: Estimate, taken: float = 0) -> Doubts:
        """Return the doubts about an estimate, from which a lower limit has `taken` so much."""
        (values, errors), doubts = estimate, NO_DOUBTS
        if not sum(map(largest, errors)) <= self.absolute:
            parity = {"price": 1 - line_scale(0.0, x), "asset": x > 0}
            of_call = np.abs([own + parity.get(n, 0) for n, own in zip(names, values, strict=True)])
            errors = np.array([error + 0 * x for error in errors])
            missed = ~(errors <= np.maximum(self.absolute, self.relative * of_call))
            doubts = Doubts(np.flatnonzero(missed.any(axis=0)), errors[missed].max(initial=0))
        return doubts._replace(shortened=np.arange(np.size(x))) if taken > _NOTABLE else doubts
