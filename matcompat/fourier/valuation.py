"""Prices and sensitivities of contracts by integration: the engine's entrance."""

import math
from collections.abc import Sequence

import numpy as np

from matcompat.fourier import expiry
from matcompat.fourier.batching.buckets import Results, assembled
from matcompat.fourier.batching.integrals import Integrator
from matcompat.fourier.contracts import Contracts, components_of
from matcompat.fourier.frameworks import WHOLE_RANGE, Range, slopes_among
from matcompat.fourier.model import Model
from matcompat.fourier.task import Task
from matcompat.fourier.tolerances import NO_DOUBTS, Doubts, Tolerances
from matcompat.numerics import Floats, blocks

_BATCH_SIZE = 524_288  # contracts sorted at once; bounds the working memory
_SAMPLE_SIZE = 16_384  # from which the work of a larger call is foreseen
_CONTRACTS_IN_CACHE = 16_384


@np.errstate(all="ignore")  # what overflows is either harmless or refused
def value(
    model: Model, contracts: Contracts, span: Range, tolerances: Tolerances, names: Sequence[str]
) -> tuple[Floats, Doubts]:
    """Return the named outputs as rows, and the doubts about them."""
    size, components = contracts.size, components_of(names)
    task = Task(model, span, components, slopes_among(components), tolerances.target())
    integrator = Integrator(tolerances)
    # The same formulas are many times quicker on floats than on arrays of one.
    if size == 1 and (one := contracts.take(0)).is_moderate:
        x = one.moneyness()
        values, doubts = integrator(task, x, one.years)
        found = one.outputs(names, dict(zip(components, values, strict=True)), x > 0)
        outputs = np.array(found)[:, np.newaxis]
        if not math.isfinite(sum(found)):
            one.refuse_overflow(outputs, names)
        return outputs, doubts

    outputs, doubts = np.empty((len(names), size)), NO_DOUBTS
    if size > _BATCH_SIZE:
        sample = contracts.take(np.random.default_rng(0).integers(size, size=_SAMPLE_SIZE))
        if (sample := sample.take(sample.years > 0)).years.size:
            integrator.foresee(task, _moneyness(sample), sample.years, size / _SAMPLE_SIZE)
    for rows in blocks(size, _BATCH_SIZE):
        batch = contracts.take(rows)
        x = _moneyness(batch)
        values, own_doubts = _components(integrator, task, x, batch.years)
        doubts = doubts.plus(own_doubts, range(size)[rows])
        for block in blocks(x.size, _CONTRACTS_IN_CACHE):
            own = {name: row[block] for name, row in zip(components, values, strict=True)}
            for row, output in enumerate(batch.take(block).outputs(names, own, x[block] > 0)):
                outputs[row, rows][block] = output
        batch.refuse_overflow(outputs[:, rows], names)
    return outputs, doubts


def _moneyness(contracts: Contracts) -> Floats:
    x: Floats = contracts.moneyness()
    contracts.refuse_overflow(x[np.newaxis], ["forward"])
    return x


def _components(integrator: Integrator, task: Task, x: Floats, years: Floats) -> Results:
    """Return the components of options, of which some may have no time left."""
    if np.count_nonzero(years) == years.size:
        return integrator(task, x, years)
    expired, live = np.flatnonzero(years == 0), np.flatnonzero(years)
    in_years = Task(task.model, WHOLE_RANGE, ["years"], ["years"], task.target)
    limits = expiry.components(task, x[expired], lambda *soon: integrator(in_years, *soon)[0][0])
    doubts = integrator.tolerances.judge(task.components, x[expired], limits)
    shares = [(live, integrator(task, x[live], years[live]))] if live.size else []
    return assembled(len(task.components), x.size, [(expired, (limits.values, doubts)), *shares])
