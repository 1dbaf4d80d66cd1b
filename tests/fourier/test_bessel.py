import numpy as np
from numpy.testing import assert_allclose
from scipy.special import spherical_jn

from matcompat.fourier.bessel import NODES, spherical_bessel


def test_the_bessel_functions_are_scipys():
    w = np.concatenate([[0, NODES, NODES + 1e-9], np.geomspace(1e-9, 1e9, 400), np.arange(40)])
    orders = np.arange(NODES)[:, np.newaxis]
    exact = spherical_jn(orders, w)
    assert_allclose(spherical_bessel(w), exact, rtol=0, atol=2e-15)
    assert_allclose(spherical_bessel(-w), (-1.0) ** orders * exact, rtol=0, atol=2e-15)
