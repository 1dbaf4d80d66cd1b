"""The cheapest route for each maturity bucket, and which buckets take theirs together."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matcompat.fourier import filon, grids
from matcompat.fourier.batching import costs
from matcompat.fourier.batching.buckets import OPTIONS_IN_CACHE, Bucket
from matcompat.fourier.bessel import NODES
from matcompat.fourier.grids import Grid
from matcompat.fourier.ranges import Route, seems_whole
from matcompat.fourier.task import Task

_FILON_STEPS = 8 * costs.CALL_STEPS  # to start on one summand
# Small buckets share a table while their options and maturities, times its nodes, stay small.
_SHARED_PHASES = 600_000
_PHASES_IN_A_MATURITY = 100
_SMALL_COST = 1e8


class Plan(NamedTuple):
    """A route for one bucket, and its steps of work."""

    bucket: Bucket
    grid: Grid
    route: Route
    cost: float
    nodes: float  # that it tabulates for each maturity


def make_plans(task: Task, buckets: Sequence[Bucket]) -> list[Plan]:
    """Return each bucket's plan. Filon's rule does not compete with a series."""
    spans = tuple([(bucket.shortest, bucket.longest) for bucket in buckets])
    guesses = zip(buckets, grids.guess(task.model, spans, task.target), strict=True)
    plans = [_first_plan(task, bucket, grid) for bucket, grid in guesses]
    if all(plan.cost <= costs.CALL_STEPS for plan in plans):  # less than starting another route
        return plans
    # Neighbours share the start of a series, and a grid among them would need one of its own.
    pairs = [(plan, _rival(task, plan)) for plan in plans]
    has_series = any(rival.route is Route.SERIES and rival.cost < own.cost for own, rival in pairs)
    saving = 2 * costs.CALL_STEPS * has_series
    return [own if own.cost <= rival.cost - saving else rival for own, rival in pairs]


def groups(plans: list[Plan]) -> Iterator[list[Plan]]:
    """Yield the plans that are carried out together: NumPy's overhead dominates a small one."""
    start, load, nodes = 0, 0.0, 0.0
    for number, plan in enumerate(plans):
        own_load: float = plan.bucket.size
        if plan.route is not Route.SERIES:  # a shared table has a row for each distinct maturity
            is_small = plan.bucket.distinct <= costs.TIME_POINTS and plan.cost < _SMALL_COST
            own_load += _PHASES_IN_A_MATURITY * plan.bucket.distinct if is_small else math.inf
        load, nodes = load + own_load, max(nodes, plan.nodes)
        is_full = load > OPTIONS_IN_CACHE / 2 or load * nodes > _SHARED_PHASES
        if number and (is_full or plan.route is not plans[start].route):
            yield plans[start:number]
            start, load, nodes = number, own_load, plan.nodes
    yield plans[start:]


def shared_grid(group: Sequence[Plan]) -> Grid:
    """Return a grid on which each distinct maturity has its bucket's window."""
    if len(group) == 1 or group[0].route is not Route.MIDPOINT:
        return group[0].grid
    fields = np.array([plan.grid[:3] for plan in group]).T
    centre, period = fields[:2].repeat([plan.bucket.distinct for plan in group], axis=1)
    return Grid(centre, period, float(fields[2].max()))


def _first_plan(task: Task, bucket: Bucket, grid: Grid) -> Plan:
    if not seems_whole(task.span, grid):
        return _by_filon(task, bucket, grid, Route.FILON_ON_THE_RANGE)
    cost = costs.of_sums(bucket, grid.nodes, grid.cutoff, costs.UNIFORM_STEPS, len(task.components))
    return Plan(bucket, grid, Route.MIDPOINT, cost, grid.nodes)


def _rival(task: Task, plan: Plan) -> Plan:
    """Return another plan for the whole range, if the midpoint rule may not be the cheapest."""
    bucket, grid, route, cost, _ = plan
    if route is Route.MIDPOINT and (series := task.model.series(bucket.longest)) is not None:
        terms = series.terms(bucket.shortest, bucket.longest, task.target)
        cost = costs.CALL_STEPS + bucket.size * terms * costs.TERM_STEPS
        return Plan(bucket, grid, Route.SERIES, cost, nodes=len(task.span.framework.lines))
    if route is Route.MIDPOINT and cost > _FILON_STEPS:
        return _by_filon(task, bucket, grid, Route.FILON)
    return plan


def _by_filon(task: Task, bucket: Bucket, grid: Grid, route: Route) -> Plan:
    """Count a panel to each doubling of u, and more where there are spikes, for each summand."""
    end = min(grid.cutoff, task.span.upper, filon.LAST_END)
    summands = filon.summands(task.model, bucket.shortest, bucket.longest, end)
    lines = len(task.span.framework.lines) if route is Route.FILON_ON_THE_RANGE else 1
    nodes = (NODES * (math.log2(2 + end) + 2) + 12 * summands[0][-1].size) * lines
    each = costs.of_sums(bucket, nodes, end, costs.FILON_STEPS, len(task.components))
    return Plan(bucket, grid, route, len(summands) * (_FILON_STEPS + each), nodes)
