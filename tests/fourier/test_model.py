"""A model that the package does not have needs its exponent, and nothing in `fourier`."""

import math
from typing import NamedTuple

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.stats import norminvgauss

from matcompat.fourier.frameworks import TWO_PROBABILITIES, Range
from matcompat.fourier.legs import Integration
from matcompat.fourier.valuation import Contracts, value
from matcompat.numerics import Part


class NormalInverseGaussian(NamedTuple):
    alpha: float
    beta: float
    delta: float

    def uncompensated(self, s):
        root = np.sqrt(self.alpha**2 - (self.beta + s) ** 2)
        return self.delta * (math.sqrt(self.alpha**2 - self.beta**2) - root)

    def exponent(self, s, years, slopes):
        yearly = self.uncompensated(s) - s * self.uncompensated(1)
        return [years * yearly] + [
            yearly * (1 if n == "years" else years / self.delta) for n in slopes
        ]

    def log_moment(self, power, years):
        exists = np.abs(self.beta + power) < self.alpha
        return np.where(exists, self.exponent(power + 0j, years, ())[0].real, np.inf)

    def envelope(self, line, u, years):
        return self.exponent(line + 1j * u, years, ())[0].real

    def parts(self, shortest, longest, end):
        return [Part(self.exponent)]

    def series(self, years):
        return None


def test_a_fourth_model():
    model, strikes, years = NormalInverseGaussian(12, -4, 0.4), np.array([80.0, 100, 130]), 0.5
    scale = model.delta * years
    density = norminvgauss(12 * scale, -4 * scale, -years * model.uncompensated(1), scale).pdf
    exact = [
        quad(lambda x, k=k: (100 * math.exp(x) - k) * density(x), math.log(k / 100), 5)[0]
        for k in strikes
    ]
    contracts = Contracts(np.full(3, 100.0), strikes, np.full(3, years), *np.zeros((3, 3)))
    integration = Integration(Range(TWO_PROBABILITIES, 0, math.inf), 1e-10, 1e-6)
    prices, theta, in_delta = value(model, contracts, integration, ["price", "theta", "scale"])[0]
    assert_allclose(prices, exact, rtol=1e-9)
    assert_allclose(in_delta * model.delta, -theta * years)  # both scale the same exponent
