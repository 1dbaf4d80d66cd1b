"""The components of many options: sorted into maturity buckets, each by its own route."""

import numpy as np

from matcompat.fourier import grids, ranges
from matcompat.fourier.batching import plans, summations
from matcompat.fourier.batching.buckets import Results, Sorted, assembled, in_halves
from matcompat.fourier.batching.costs import Budget
from matcompat.fourier.batching.plans import Plan
from matcompat.fourier.batching.summations import Interpolated
from matcompat.fourier.grids import Grid
from matcompat.fourier.ranges import Route
from matcompat.fourier.task import Options, Task
from matcompat.fourier.tolerances import Tolerances
from matcompat.numerics import Floats, Indices, Reals, largest

_FEW_OPTIONS, _FEW_TERMS = 64, 4000  # up to so many, planning would be most work


class Integrator:
    """The components of one call's options, a batch at a time. Years must be positive."""

    def __init__(self, tolerances: Tolerances) -> None:
        self.tolerances, self._budget = tolerances, Budget()

    def foresee(self, task: Task, moneyness: Floats, years: Floats, times: float) -> None:
        """Refuse at once a call that has so many times the options of this sample."""
        sample = Sorted.of(moneyness, years).buckets()
        buckets = [bucket._replace(size=round(bucket.size * times)) for bucket in sample]
        self._budget.foresee(sum([plan.cost for plan in plans.make_plans(task, buckets)]))

    def __call__(self, task: Task, moneyness: Reals, years: Reals) -> Results:
        """Return the components of options, or of one that is given as floats."""
        is_float = isinstance(moneyness, float)
        if (size := 1 if is_float else moneyness.size) <= _FEW_OPTIONS:
            shortest, longest = -largest(-years), largest(years)
            (grid,) = grids.guess(task.model, ((shortest, longest),), task.target)
            if grid.nodes * size <= _FEW_TERMS and ranges.seems_whole(task.span, grid):
                few = Options(moneyness, years if shortest < longest else longest)
                return self._integrate(task, few, Route.MIDPOINT, grid)

        options = Sorted.of(np.atleast_1d(moneyness), np.atleast_1d(years))
        found = plans.make_plans(task, options.buckets())
        self._budget.foresee(sum([plan.cost for plan in found]))
        shares = (self._carry_out(task, options, group) for group in plans.groups(found))
        values, doubts = assembled(len(task.components), size, shares)
        return values[:, 0].tolist() if is_float else values, doubts

    def _carry_out(self, task: Task, options: Sorted, group: list[Plan]) -> tuple[Indices, Results]:
        own, route = options.within(group[0].bucket, group[-1].bucket), group[0].route
        if route is Route.SERIES:  # the other routes' sums count their own work
            self._budget.spend(sum([plan.cost for plan in group]))
        is_smooth = len(group) == 1 or route is Route.SERIES  # one grid, or none
        summation = summations.choose(own, group[0].nodes, is_smooth, self._budget)
        return own.places, self._integrate(task, summation, route, plans.shared_grid(group))

    def _integrate(self, task: Task, options: Options, route: Route, grid: Grid) -> Results:
        x, years = options.moneyness, options.years
        # A stand-in would give each of far-apart maturities the panels of all the others.
        are_close = largest(years) <= -2 * largest(-years)
        found = ranges.integrate(task, options, route, grid, may_stand_in=are_close)
        if not found or (type(options) is Interpolated and np.inf in map(largest, found[0].errors)):
            return in_halves(lambda *half: self(task, *half), x, years, len(task.components))
        estimate, piece = found
        doubts = self.tolerances.judge(task.components, x, estimate, piece * (1 + largest(years)))
        # The first target counted on the relative tolerance, which a small component lacks.
        if doubts.missed.size and (target := self.tolerances.target(0.0)) < task.target:
            return self(task._replace(target=target), x, years + 0 * x)
        return estimate.values, doubts
