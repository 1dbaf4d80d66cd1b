import mpmath as mp
import numpy as np
import pytest
from scipy.stats import poisson

from matcompat.models.poisson import log_weight, terms_around_mode, window, windows


@pytest.mark.parametrize("mean", [1e-12, 0.3, 40, 800, 1e6])
def test_weights_are_exact_and_leave_nothing_out(mean):
    terms = terms_around_mode(np.array([mean]))
    terms = terms.up_to_last(terms.log_weights)
    (jumps,), (weights,) = terms.jumps, terms.weights()
    assert poisson.cdf(jumps[0] - 1, mean) + poisson.sf(jumps[-1], mean) < 1e-15
    with mp.workdps(30):
        for at in (0, weights.argmax(), -1):
            exact = (
                mp.exp(-mp.mpf(mean))
                * mp.mpf(mean) ** int(jumps[at])
                / mp.factorial(int(jumps[at]))
            )
            assert weights[at] == pytest.approx(float(exact), rel=1e-12, abs=0)


@pytest.mark.parametrize("mean", [1e-12, 0.3, 25, 59, 61, 800, 1e6])
def test_a_window_leaves_out_no_more_than_its_depth(mean):
    terms = window(mean, 30)
    ((first, by_term, table, by_option),) = windows([mean], np.ones(1), terms, 30)
    counts, weights = first + np.arange(terms), by_term * table[:, 0] * by_option
    assert poisson.cdf(counts[0] - 1, mean) + poisson.sf(counts[-2], mean) < np.exp(-30)
    count = int(counts[weights.argmax()])
    with mp.workdps(30):
        exact = float(mp.exp(-mp.mpf(mean)) * mp.mpf(mean) ** count / mp.factorial(count))
    assert weights.max() == pytest.approx(exact, rel=1e-12)
    assert np.exp(log_weight(count, np.array(mean))) == pytest.approx(exact, rel=1e-13)
