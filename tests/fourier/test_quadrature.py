import numpy as np

from matcompat.fourier.quadrature import integrate


def test_each_element_meets_its_tolerance_and_its_estimate():
    widths = np.array([[1.0], [0.1], [1e-3]])
    value, error = integrate(
        lambda u: widths / (u**2 + widths**2), np.array([0.0, 5]), np.ones(3), 1e-9, 0
    )
    true_error = np.abs(value - 1 - np.arctan(5 / widths.ravel()))
    assert (true_error <= error).all()
    assert (error <= 1e-9).all()


def test_a_hopeless_integrand_ends_with_a_large_estimate():
    _, error = integrate(lambda u: np.sin(1e9 * u[None]), np.array([0.0, 1]), np.zeros(1), 1e-10, 0)
    assert error > 1e-4
