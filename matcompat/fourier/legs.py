"""The legs of a batch of options: sorted into bands of maturity, each band by its own route."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matcompat.fourier import midpoint, sums
from matcompat.fourier.bands import (
    OPTIONS_IN_CACHE,
    Band,
    Options,
    find_bands,
    in_halves,
    in_order_of_maturity,
    order_by_maturity,
)
from matcompat.fourier.bounds import MAX_ROUNDING, find_bounds
from matcompat.fourier.frameworks import Range, line_scale
from matcompat.fourier.model import Model
from matcompat.fourier.routes import (
    Job,
    Plan,
    Route,
    Task,
    head_is_flat,
    is_within_reach,
    make_plans,
)
from matcompat.fourier.work import Budget
from matcompat.numerics import Floats

# Aiming well below the tolerance costs a few nodes, and covers the factors from legs to outputs.
_MARGIN = 0.01
# The size assumed for a leg when the relative tolerance picks the grid; checked afterwards.
_SMALL_LEG = 1e-4
_FEW, _FEW_TERMS = 64, 3000  # options, and options times nodes
# Small bands share one evaluation while their options and maturities, times the nodes, stay small.
_SHARED_WAVES = 600_000
_WAVES_IN_A_MATURITY = 100
_SMALL_COST = 1e8


class Integration(NamedTuple):
    """How to integrate. The tolerances apply to each leg of the call, in units of max(A, B)."""

    span: Range
    absolute: float
    relative: float


class Shortfall(NamedTuple):
    """How many options missed the tolerances, and the largest error estimate among them."""

    options: int = 0
    error: float = 0.0

    def plus(self, other: "Shortfall") -> "Shortfall":
        """Return both shortfalls as one."""
        if not other.options:
            return self
        return Shortfall(self.options + other.options, max(self.error, other.error))


class Integrator:
    """The legs of one call's options, a batch at a time. Years must be positive."""

    def __init__(self, model: Model, integration: Integration, legs: Sequence[str]) -> None:
        span, absolute, relative = self._integration = integration
        budget = Budget(
            "price fewer contracts at a time"
            + ("" if span.upper == np.inf else ", or integrate to infinity, which is cheaper")
        )
        target = _target(max(absolute, _SMALL_LEG * relative))
        self._task = Task(model, span, legs, target, budget, heads=[])
        self.shortfall = Shortfall()

    @property
    def left_out(self) -> float:
        """Return the most that the lower limit has taken from a leg, if that is no trifle."""
        return max(self._task.heads, default=0.0)

    def foresee(self, moneyness: Floats, years: Floats, times: float) -> None:
        """Refuse at once a call that has so many times the options of this sample."""
        order = order_by_maturity(years)
        bands = find_bands(Options.of(moneyness[order], years[order]))
        bands = [band._replace(size=round(band.size * times)) for band in bands]
        plans = make_plans(
            self._task, bands, find_bounds(self._task.model, bands, self._task.target)
        )
        self._task.budget.foresee(sum([plan.cost for plan in plans]))

    def __call__(self, moneyness: Floats, years: Floats) -> Floats:
        """Return the legs, by leg and option."""
        if years.size <= _FEW and (legs := self._few(moneyness, years)) is not None:
            return legs
        return self._legs(self._task, moneyness, years)

    def _few(self, moneyness: Floats, years: Floats) -> Floats | None:
        """Return the legs of a few ordinary options, for which planning would be most work."""
        model, span, legs, target, _, _ = self._task
        if span.upper < np.inf or self._integration.absolute < target + MAX_ROUNDING:
            return None
        xs, times = moneyness.tolist(), years.tolist()
        band = Band(0, 1, len(xs), min(times), max(times), min(xs), max(xs))
        (bounds,) = find_bounds(model, [band], target)
        is_ordinary = is_within_reach(band, bounds) and head_is_flat(span.lower, band, bounds)
        if not (is_ordinary and bounds.nodes * band.size <= _FEW_TERMS):
            return None
        x = moneyness[:, np.newaxis] if band.size > 1 else xs[0]
        own_years = years[:, np.newaxis] if band.longest > band.shortest else band.shortest
        return midpoint.integrate_few(model, span, bounds, x, own_years, legs)

    def _legs(self, task: Task, moneyness: Floats, years: Floats) -> Floats:
        def evaluate(options: Options) -> Iterator[tuple[slice, Floats]]:
            bands = find_bands(options)
            bounds = find_bounds(task.model, bands, task.target)
            plans = make_plans(task, bands, bounds)
            cost = sum([plan.cost for plan in plans])
            task.budget.foresee(cost)
            task.budget.spend(cost)
            for share in _shares(bands, plans):
                route, _, width = plans[share.start]
                first, last = bands[share.start], bands[share.stop - 1]
                own = options.part(first.first_run, last.end_run)
                job = Job(
                    sums.maturities_for(own, bands[share], width), bands[share], bounds[share]
                )
                rows = slice(options.edges[first.first_run], options.edges[last.end_run])
                yield rows, self._carry_out(task, route, job)

        return in_order_of_maturity(evaluate, moneyness, years, len(task.legs))

    def _carry_out(self, task: Task, route: Route, job: Job) -> Floats:
        x, years, *_ = job.maturities.options
        try:
            values, errors = route.evaluate(task, job)
        except sums.BandTooWideError:
            return in_halves(lambda *half: self._legs(task, *half), x, years)
        missed = _shortfall(self._integration, task.legs, x, values, errors)
        if missed.options and (safe := _target(self._integration.absolute)) < task.target:
            return self._legs(task._replace(target=safe), x, years)
        self.shortfall = self.shortfall.plus(missed)
        return values


def _target(tolerance: float) -> float:
    return min(max(_MARGIN * tolerance, 1e-17), 0.01)


def _shares(bands: Sequence[Band], plans: Sequence[Plan]) -> Iterator[slice]:
    """Yield the bands that take one route together: NumPy's overhead dominates a small one."""
    start, load, width = 0, 0.0, 0.0
    for number, (band, plan) in enumerate(zip(bands, plans, strict=True)):
        own_load: float = band.size
        if plan.width:  # only a small table of own maturities is shared
            is_small = band.runs <= sums.TIME_POINTS and plan.cost < _SMALL_COST
            own_load += _WAVES_IN_A_MATURITY * band.runs if is_small else np.inf
        load, width = load + own_load, max(width, plan.width)
        is_full = load > OPTIONS_IN_CACHE / 2 or load * width > _SHARED_WAVES
        if number and (is_full or plan.route != plans[start].route):
            yield slice(start, number)
            start, load, width = number, own_load, plan.width
    yield slice(start, len(bands))


def _shortfall(
    integration: Integration, legs: Sequence[str], x: Floats, values: Floats, errors: Floats
) -> Shortfall:
    if errors.max() <= integration.absolute:
        return Shortfall()
    of_call = {"price": 1 - line_scale(0.0, x), "asset": x > 0}
    sizes = np.abs([value + of_call.get(name, 0) for name, value in zip(legs, values, strict=True)])
    errors = np.broadcast_to(errors, values.shape)
    missed = ~(errors <= np.maximum(integration.absolute, integration.relative * sizes))
    return Shortfall(int(missed.any(axis=0).sum()), float(errors[missed].max(initial=0)))
