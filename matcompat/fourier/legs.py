"""The legs of a batch of options: grouped by maturity, each group by the rule that suits it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matcompat.fourier import cut_range, midpoint
from matcompat.fourier.bounds import Bounds, find_bounds, find_cutoff
from matcompat.fourier.frameworks import Framework, Options
from matcompat.fourier.quadrature import NODES_PER_PANEL
from matcompat.models import series
from matcompat.models.merton import Merton, check_evaluations
from matcompat.numerics import Floats

# Aiming well below the tolerance costs a few nodes, and covers the factors from legs to outputs.
_MARGIN = 0.01
# The size assumed for a leg when the relative tolerance picks the grid; checked afterwards.
_SMALL_LEG = 1e-4
_BAND_SIZE = 8192


class Integration(NamedTuple):
    """How to integrate. The tolerances apply to each leg, in units of max(A, B)."""

    framework: Framework
    lower: float
    upper: float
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


class _Plan(NamedTuple):
    """The route for one band, chosen before anything is evaluated."""

    options: Options
    target: float
    bounds: Bounds
    whole_range: bool  # 0 to infinity less the piece below `lower`; else `panels` alone
    grid: midpoint.Grid | None  # for the whole range; without one, the series serves
    panels: Floats | None


def compute_legs(
    model: Merton,
    integration: Integration,
    moneyness: Floats,
    years: Floats,
    needed: set[int],
    batches: float,
) -> tuple[Floats, Shortfall]:
    """Return the legs of options sorted by maturity, and the shortfall of the `needed` legs.

    `batches` tells how many batches like this one the call has, so that too large a call is
    refused at its start.
    """
    safe = _target(integration.absolute)
    hopeful = _target(max(integration.absolute, _SMALL_LEG * integration.relative))
    # An option's four legs lie side by side in memory, since the caller reorders options.
    legs, shortfall = np.empty((years.size, 4)).T, Shortfall()

    expired = slice(0, 0 if years.item(0) else int(years.searchsorted(0.0, "right")))
    plans = [
        (band, _plan(model, integration, Options.of(moneyness[band], years[band]), hopeful))
        for band in _bands(years, expired.stop)
    ]
    check_evaluations(batches * sum([_evaluations(model, plan) for _, plan in plans]))

    if expired.stop:
        options = Options.of(moneyness[expired], years[expired])
        legs[:, expired], _ = series.sum_legs(model, options)
    for band, plan in plans:
        values, errors = _carry_out(model, integration, plan)
        missed = _shortfall(integration, values, errors, needed)
        if missed.options and safe < hopeful:
            stricter = _plan(model, integration, plan.options, safe)
            values, errors = _carry_out(model, integration, stricter)
            missed = _shortfall(integration, values, errors, needed)
        legs[:, band], shortfall = values, shortfall.plus(missed)
    return legs, shortfall


def _target(tolerance: float) -> float:
    return min(max(_MARGIN * tolerance, 1e-17), 0.01)


def _bands(years: Floats, start: int) -> Iterator[slice]:
    """Yield runs of maturities close enough to share a grid; wider where options are few."""
    while start < years.size:
        stop = int(years.searchsorted(8 * years.item(start), "right"))
        if stop - start > 2048:
            stop = min(int(years.searchsorted(2 * years.item(start), "right")), start + _BAND_SIZE)
        yield slice(start, stop)
        start = stop


def _plan(model: Merton, integration: Integration, options: Options, target: float) -> _Plan:
    framework, lower, upper, _, _ = integration
    bounds = find_bounds(model, framework, options, target)
    # On a cut range the density's integrand carries one more power of u, so it ends later.
    shortest = options.years.item(0)
    deeper = bounds.depth + math.log1p(1 / model.diffusion_spread(shortest))
    end = find_cutoff(model, framework, shortest, deeper)

    if not (upper >= end and lower < end / 2):
        panels = cut_range.breakpoints(model, options, bounds, lower, min(upper, end))
        return _Plan(options, target, bounds, whole_range=False, grid=None, panels=panels)
    head_is_flat = lower == 0 or lower * (bounds.frequency + 2) < 1e-5
    head = None if head_is_flat else cut_range.breakpoints(model, options, bounds, 0, lower)
    grid = midpoint.choose_grid(model, options, bounds)
    return _Plan(options, target, bounds, whole_range=True, grid=grid, panels=head)


def _evaluations(model: Merton, plan: _Plan) -> int:
    """Count the costly evaluations. The midpoint rule's are cheap, and bounded for each option."""
    each = 0 if plan.panels is None else plan.panels.size * NODES_PER_PANEL
    if plan.whole_range and not plan.grid:
        each += series.term_count(model, float(plan.options.years[-1]))
    return each * plan.options.years.size


def _carry_out(model: Merton, integration: Integration, plan: _Plan) -> tuple[Floats, Floats]:
    """Return the legs, and error estimates that broadcast against them."""
    framework, lower, _, absolute, relative = integration
    options = plan.options

    def plus_integral(start: Floats, panels: Floats) -> tuple[Floats, Floats]:
        return cut_range.add_integral(model, framework, options, panels, start, absolute, relative)

    if plan.panels is not None and not plan.whole_range:
        legs = np.zeros((4, options.years.size))
        asset_share, cash_share = framework.constants()
        legs[:2] = asset_share * options.asset, cash_share * options.cash
        legs, errors = plus_integral(legs, plan.panels)
        return legs, errors + plan.target

    if plan.grid:
        legs = midpoint.integrate(model, framework, options, plan.bounds, plan.grid)
        errors = np.array([[plan.target + error] for error in plan.grid.rounding])
    else:
        legs, errors = series.sum_legs(model, options)
    if plan.panels is not None:
        negated, head_errors = plus_integral(-legs, plan.panels)
        return -negated, errors + head_errors
    if lower > 0:
        framework.subtract_head(legs, model, options, lower)
    return legs, errors


def _shortfall(
    integration: Integration, legs: Floats, errors: Floats, needed: set[int]
) -> Shortfall:
    if not np.count_nonzero(errors > integration.absolute):
        return Shortfall()
    legs, errors = legs[list(needed)], np.broadcast_to(errors, legs.shape)[list(needed)]
    missed = errors > np.maximum(integration.absolute, integration.relative * np.abs(legs))
    return Shortfall(int(missed.any(axis=0).sum()), float(errors[missed].max(initial=0)))
