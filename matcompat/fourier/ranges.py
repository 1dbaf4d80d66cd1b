"""The integrals over a range, from the rules: what each rule is for, and who stands in for whom.

A range that runs past the integrand's decay is the whole range, less the piece below its lower
limit. Any other is left to Filon's rule. Whichever `Route` is asked for, the result is checked, so
the choice decides only the time taken.
"""

import enum
import math

import numpy as np

from matcompat.fourier import filon, lower_piece, midpoint, truncation
from matcompat.fourier.frameworks import WHOLE_RANGE, Range
from matcompat.fourier.grids import Grid
from matcompat.fourier.task import Estimate, Options, Task
from matcompat.numerics import largest


class Route(enum.Enum):
    """Three rules for the whole range, each the stand-in for the one before; and one for any."""

    MIDPOINT = enum.auto()
    SERIES = enum.auto()
    FILON = enum.auto()
    FILON_ON_THE_RANGE = enum.auto()


def seems_whole(span: Range, grid: Grid) -> bool:
    """Guess whether a range runs past the decay, and starts well before it.

    The margin is for Heston's framework, whose integrands are larger than those on Lewis's line.
    """
    return span.upper >= 1.25 * grid.cutoff and span.lower < grid.cutoff / 2


def integrate(
    task: Task, options: Options, route: Route, grid: Grid, may_stand_in: bool = True
) -> tuple[Estimate, float] | None:
    """Return the components, and about the most that a lower piece has taken from any.

    Return None only if the route is not confirmed, and no other `may_stand_in`.
    """
    (_, lower, upper), maturities = task.span, options.maturities
    is_cut = route is Route.FILON_ON_THE_RANGE
    beyond = 0.0 if is_cut or upper == math.inf else truncation.beyond(task, maturities, upper)
    if is_cut or not beyond <= midpoint.LEEWAY * task.aim(largest(maturities)):
        return (filon.integrate(task, options), 0.0) if is_cut or may_stand_in else None

    # The midpoint rule evaluates the model at the lower piece's nodes along with its own.
    nodes = lower_piece.nodes(task.span)[0]
    found = midpoint.integrate(task, options, grid, nodes) if route is Route.MIDPOINT else None
    if route is Route.MIDPOINT and not (found or may_stand_in):
        return None
    (values, errors), exponents = found or (_without_a_grid(task, options, route), None)
    if not lower:
        return Estimate(values, [error + beyond for error in errors]), 0.0
    piece, size = lower_piece.integrate(task, options, exponents)
    for row, own in enumerate(piece.values):
        values[row] -= own
    errors = [own + (more + beyond) for own, more in zip(errors, piece.errors, strict=True)]
    return Estimate(values, errors), size


def _without_a_grid(task: Task, options: Options, route: Route) -> Estimate:
    """Return the components over the whole range, by the series if there is one."""
    series = None if route is Route.FILON else task.model.series(largest(options.years))
    if series is None:
        return filon.integrate(task._replace(span=WHOLE_RANGE), options)
    x, years = np.broadcast_arrays(np.atleast_1d(options.moneyness), options.years)
    values, errors = series.components(x, years, task.components, task.target)
    is_float = isinstance(options.moneyness, float)
    return Estimate(values[:, 0], errors[:, 0]) if is_float else Estimate(values, errors)
