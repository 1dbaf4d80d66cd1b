import mpmath as mp
import numpy as np
import pytest
from scipy.stats import poisson

from matcompat.models.poisson import terms_around_mode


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
