import mpmath as mp
import numpy as np
import pytest

from matcompat import elementary


@pytest.mark.parametrize("name", ["exp", "expm1", "log1p"])
@pytest.mark.parametrize("size", [100, 600])
def test_short_and_long_arrays_are_accurate_at_every_scale(name, size):
    random = np.random.default_rng(0)
    z = 10 ** random.uniform(-15, 2, size) * np.exp(1j * random.uniform(-3, 3, size))
    with mp.workdps(40):
        exact = np.array([complex(getattr(mp, name)(mp.mpc(value))) for value in z])
    assert (np.abs(getattr(elementary, name)(z) / exact - 1) < 2e-15).all()
