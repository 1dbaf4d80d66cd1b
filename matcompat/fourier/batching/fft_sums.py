"""Carr and Madan's sum at given strikes, which need only the two grid points beside each."""

from collections.abc import Sequence

import numpy as np

from matcompat.fourier import carr_madan
from matcompat.fourier.batching import costs, summations
from matcompat.fourier.batching.buckets import Results, Sorted, assembled, in_halves
from matcompat.fourier.carr_madan import StrikeGrid
from matcompat.fourier.contracts import Contracts, components_of
from matcompat.fourier.model import Model
from matcompat.fourier.task import Options
from matcompat.fourier.tolerances import NO_DOUBTS
from matcompat.numerics import Floats, Indices, blocks, largest

_CONTRACTS_AT_ONCE = 262_144


@np.errstate(all="ignore")  # a sum may overflow
def value_at_strikes(
    model: Model, grid: StrikeGrid, contracts: Contracts, names: Sequence[str]
) -> Floats:
    """Return the named outputs as rows, interpolated in log-strike between two grid points."""
    size, components = contracts.size, components_of(names)
    outputs, budget, count = np.empty((len(names), size)), costs.Budget(), len(components)
    nodes, batches = min(grid.size, carr_madan.NODES_AT_ONCE), max(size / _CONTRACTS_AT_ONCE, 1)

    def sums(x: Floats, years: Floats) -> Results:
        buckets, end = (options := Sorted.of(x, years)).buckets(), grid.size * grid.step
        budget.foresee(batches * sum([costs.of_sums(b, grid.size, end, 1, count) for b in buckets]))
        if options.distinct.size * nodes <= carr_madan.TERMS_AT_ONCE:  # few enough for one table
            return assembled(count, x.size, [add_up(options, is_one_bucket=False)])
        return assembled(count, x.size, (add_up(options.within(b, b), True) for b in buckets))

    def add_up(options: Sorted, is_one_bucket: bool) -> tuple[Indices, Results]:
        summation = summations.choose(options, nodes, is_one_bucket, budget)
        values, errors = carr_madan.sums(model, grid, components, summation)
        if isinstance(summation, summations.Interpolated) and largest(errors) == np.inf:
            return options.places, in_halves(sums, options.moneyness, options.years, count)
        return options.places, (values, NO_DOUBTS)

    for rows in blocks(size, _CONTRACTS_AT_ONCE):
        is_one = size == 1 and contracts.take(0).is_moderate
        batch = contracts.take(0 if is_one else rows)
        places = grid.places(batch)
        below = np.minimum(np.maximum(np.floor(places), 0), grid.size - 2)
        x = batch.carry() - grid.log_strikes(np.array([below, below + 1]))
        if is_one:
            total = carr_madan.sums(model, grid, components, Options(x, batch.years)).values
        else:
            total = sums(x.ravel(), np.tile(batch.years, 2))[0].reshape(-1, *x.shape)
        lower, upper = (total * np.exp(grid.damping * x)).swapaxes(0, 1)
        found = carr_madan.outputs_of(batch, names, lower + (places - below) * (upper - lower))
        outputs[:, rows] = found.reshape(len(names), -1)
    return outputs
