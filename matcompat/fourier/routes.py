"""The ways to a band's legs, each with its cost beside its evaluation; and the choice of one."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from matcompat.fourier import midpoint, panels, sums
from matcompat.fourier.bands import Band, by_run
from matcompat.fourier.bounds import Bounds, depth_for
from matcompat.fourier.frameworks import ONE_INTEGRAL, Range, add_outside
from matcompat.fourier.model import Model
from matcompat.fourier.work import CALL_STEPS, TERM_STEPS, Budget
from matcompat.numerics import Floats

_FLAT = 1e-4  # radians, over which the integrand counts as constant


class Task(NamedTuple):
    """What is wanted of every band."""

    model: Model
    span: Range
    legs: Sequence[str]
    target: float  # for each leg's error
    budget: Budget
    heads: list[float]  # gets the size of each piece below the lower limit, unless it is flat


class Job(NamedTuple):
    """One band, or several small ones that are evaluated together."""

    maturities: sums.Maturities
    bands: Sequence[Band]
    bounds: Sequence[Bounds]


class Route(Protocol):
    """A way to the legs."""

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs, and error estimates that broadcast against them."""


class Plan(NamedTuple):
    """A route for one band, its steps of work, and the width of its table for each maturity."""

    route: Route
    cost: float
    width: float


class Midpoint:
    """From 0 to infinity on a uniform grid: the route of ordinary inputs."""

    def plan(self, task: Task, band: Band, bounds: Bounds) -> Plan:
        """Count a table of the grid's nodes; infinitely many if there is no grid."""
        return Plan(
            self, sums.cost(band, bounds.nodes, bounds.cutoff, 2, len(task.legs)), bounds.nodes
        )

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs. Beyond the reach of X an option is worthless, and is not integrated."""
        maturities, bands, bounds = job
        options = maturities.options
        x, worthless = options.moneyness, None
        if not all(map(is_within_reach, bands, bounds)):
            least = options.spread(by_run(bands, [-own.up for own in bounds]))
            greatest = options.spread(by_run(bands, [own.down for own in bounds]))
            x = np.minimum(np.maximum(x, least), greatest)
            worthless = x != options.moneyness
        nodes = int(max([own.nodes for own in bounds]))
        periods = by_run(bands, [own.period for own in bounds])
        values, errors = midpoint.integrate(
            task.model, maturities, periods, nodes, x, task.legs, task.target
        )
        if worthless is not None:
            values *= ~worthless
        return values, errors[:, np.newaxis]


class Series:
    """From 0 to infinity by the model's closed form."""

    def plan(self, task: Task, band: Band, bounds: Bounds) -> Plan:
        """Count every option's terms; infinitely many if the model has no series."""
        series = task.model.series(band.longest)
        terms = math.inf if series is None else series.terms(band.longest, task.target)
        return Plan(self, CALL_STEPS + band.size * terms * TERM_STEPS, 0)

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs."""
        series, options = task.model.series(job.bands[-1].longest), job.maturities.options
        assert series is not None
        return series.legs(options.moneyness, options.years, task.legs, task.target)


class Panels(NamedTuple):
    """Any range, by Filon's rule: for a finite one, or where the integrand decays very slowly."""

    span: Range

    def plan(self, task: Task, band: Band, bounds: Bounds) -> Plan:
        """Count a panel to each doubling of u, for each of the model's parts."""
        end = min(bounds.cutoff, self.span.upper, panels.LAST_END)
        parts = task.model.parts(band.shortest, band.longest, end)
        count = math.log2(2 + end) + 2 + 12 * panels.spike_edges(parts[0]).size
        nodes = count * panels.NODES * len(self.span.framework.lines)
        return Plan(self, len(parts) * self._part_cost(task, band, nodes, end), nodes)

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs."""
        values, errors = self.integrals(task, job)
        x = job.maturities.options.moneyness
        add_outside(values, task.legs, x, np.exp(-np.abs(x)), self.span.framework.cash_share)
        return values, errors

    def integrals(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs without the terms outside the integrals."""

        def charge(nodes: int) -> None:
            end = self.span.upper
            task.budget.spend(max(self._part_cost(task, band, nodes, end) for band in job.bands))

        values, errors = panels.integrate(
            task.model, self.span, job.maturities, task.legs, task.target, charge
        )
        return values, errors[:, np.newaxis]

    @staticmethod
    def _part_cost(task: Task, band: Band, nodes: float, end: float) -> float:
        return 8 * CALL_STEPS + sums.cost(band, nodes, end, 10, len(task.legs))


class LessFlatHead(NamedTuple):
    """A route from 0 to infinity, less a piece at 0 so narrow that its integrand is constant."""

    whole: Route

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs. The piece adds nothing worth counting to the cost or the error."""
        values, errors = self.whole.evaluate(task, job)
        framework, width, _ = task.span
        maturities = job.maturities
        framework.subtract_head(
            values,
            task.legs,
            lambda s, slopes: task.model.exponent(s, maturities.years, slopes),
            lambda table: maturities.spread(table, task.target),
            maturities.options.moneyness,
            width,
        )
        return values, errors


class LessHead(NamedTuple):
    """A route from 0 to infinity, less the integrals up to the lower limit."""

    whole: Route
    head: Panels

    def evaluate(self, task: Task, job: Job) -> tuple[Floats, Floats]:
        """Return the legs."""
        values, errors = self.whole.evaluate(task, job)
        head, head_errors = self.head.integrals(task, job)
        task.heads.append(float(np.abs(head).max()))
        return values - head, errors + head_errors


MIDPOINT, SERIES, PANELS = Midpoint(), Series(), Panels(Range(ONE_INTEGRAL, 0.0, math.inf))


def make_plans(task: Task, bands: Sequence[Band], bounds: Sequence[Bounds]) -> list[Plan]:
    """Return each band's plan: the whole range less a head if it can be, or else panels."""
    framework, lower, _ = task.span
    pairs, decayed = list(zip(bands, bounds, strict=True)), _decayed_at_upper(task, bands)
    wholes = _cheapest_wholes(task, pairs) if any(decayed) else []
    plans = []
    for number, (band, own) in enumerate(pairs):
        if decayed[number] and head_is_flat(lower, band, own):
            route, cost, width = wholes[number]
            plans.append(Plan(LessFlatHead(route) if lower else route, cost, width))
        elif decayed[number] and lower < own.cutoff / 2:
            (route, cost, width), head = wholes[number], Panels(Range(framework, 0.0, lower))
            _, head_cost, head_width = head.plan(task, band, own)
            plans.append(Plan(LessHead(route, head), cost + head_cost, max(width, head_width)))
        else:
            plans.append(Panels(task.span).plan(task, band, own))
    return plans


def is_within_reach(band: Band, bounds: Bounds) -> bool:
    """Tell whether X can reach every strike."""
    return band.least_moneyness >= -bounds.up and band.greatest_moneyness <= bounds.down


def head_is_flat(width: float, band: Band, bounds: Bounds) -> bool:
    """Tell whether the integrands are constant from u = 0 to `width`."""
    frequency = max(bounds.up + band.greatest_moneyness, bounds.down - band.least_moneyness)
    return not width or width * (2 + frequency) < _FLAT


def _cheapest_wholes(task: Task, bands: Sequence[tuple[Band, Bounds]]) -> list[Plan]:
    """Return the cheapest plans from 0 to infinity. Panels do not compete with a closed form."""
    grids = [MIDPOINT.plan(task, *band) for band in bands]
    if all(grid.cost <= CALL_STEPS for grid in grids):  # less than starting any other route
        return grids
    others = [SERIES.plan(task, *band) for band in bands]
    # Neighbours share the start of a series, and a grid among them would need one of its own.
    has_series = any(other.cost < grid.cost for grid, other in zip(grids, others, strict=True))
    saving = 2 * CALL_STEPS * has_series
    plans = []
    for band, grid, other in zip(bands, grids, others, strict=True):
        if other.cost == math.inf and grid.cost > 8 * CALL_STEPS:
            other = PANELS.plan(task, *band)
        plans.append(grid if grid.cost <= other.cost - saving else other)
    return plans


def _decayed_at_upper(task: Task, bands: Sequence[Band]) -> list[bool]:
    """Tell for each band whether the upper limit is as good as infinity."""
    framework, _, upper = task.span
    if upper == math.inf:
        return [True] * len(bands)
    u, shortest = np.array([min(upper, 1e50)]), np.array([band.shortest for band in bands])
    heights = np.max([task.model.envelope(line, u, shortest) for line in framework.lines], axis=0)
    return [
        height + math.log1p(u[0]) < -depth_for(task.target, band.longest)
        for height, band in zip(heights.tolist(), bands, strict=True)
    ]
