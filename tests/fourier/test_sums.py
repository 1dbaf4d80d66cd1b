import numpy as np
import pytest
from numpy.testing import assert_allclose

from matcompat.fourier import bands, sums
from matcompat.fourier.waves import UniformWaves
from tests.support import FRAMEWORKS, OUTPUTS, SETTLE, bates, heston, price
from tools.exact import allowed_errors

NODES = np.arange(0.5, 40)


def factor(years, turn=1.0):
    return np.exp(-np.outer(years, NODES**2 / 50 + 1j * turn * NODES))


@pytest.mark.parametrize("kind", [sums.OwnMaturities, sums.ChebyshevMaturities])
@pytest.mark.parametrize(("size", "spread"), [(30, 3.0), (5000, 3.0), (5000, 0.2)])
def test_every_arrangement_is_the_plain_sum_within_its_estimate(kind, size, spread):
    random = np.random.default_rng(size)
    years = np.sort(random.choice(random.uniform(1, 1.1, 20), size))
    z = random.uniform(-spread, spread, size)
    maturities = kind(bands.Options.of(z, years))
    table = factor(maturities.years)[:, np.newaxis].view(np.float64)
    (values,), (estimate,) = maturities.sums(table, UniformWaves(0.5, NODES.size), z, 1e-12)
    plain = (factor(years) * np.exp(1j * np.outer(z, NODES))).real.sum(axis=1)
    assert np.abs(values - plain).max() <= estimate < 1e-11


def test_a_table_that_changes_too_fast_is_not_interpolated():
    maturities = sums.ChebyshevMaturities(bands.Options.of(np.zeros(50), np.linspace(1, 1.4, 50)))
    table = factor(maturities.years, turn=10)[:, np.newaxis].view(np.float64)
    with pytest.raises(sums.BandTooWideError):
        maturities.sums(table, UniformWaves(0.5, NODES.size), np.zeros(50), 1e-12)


def test_the_coarse_sort_keeps_each_band_together():
    years = np.random.default_rng(0).lognormal(0, 30, 5000)
    in_order = years[bands.order_by_maturity(years)]
    found = bands.find_bands(bands.Options.of(np.zeros(5000), in_order))
    assert all(band.longest < 1.5 * band.shortest for band in found)
    assert (np.diff([band.shortest for band in found]) > 0).all()


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize(
    ("pricer", "changes"),
    [
        (price, {}),
        (price, {"Sigma": 0.05, "JumpVol": 0.3}),
        (price, {"MeanJ": -0.5, "JumpFreq": 20, "JumpVol": 0.01}),
        (price, {"IntegrationRange": [1e-9, 100]}),
        (price, {"IntegrationRange": [1e-3, np.inf]}),
        (heston, {}),
        (heston, {"V0": 0.001, "Kappa": 0.01, "SigmaV": 2, "RhoSV": 0.99}),
        (bates, {"JumpVol": 0, "MeanJ": -0.2, "JumpFreq": 0.1, "SigmaV": 2, "V0": 0.001}),
    ],
)
def test_quotes_that_share_no_maturity_agree_with_each_alone(framework, pricer, changes):
    random = np.random.default_rng(5)
    days = np.concatenate([random.lognormal(0.7, 0.5, 3000), random.uniform(400, 600, 1000)])
    tape = {"Maturity": SETTLE + days, "Strike": 80 * np.exp(random.normal(0, 0.03, days.size))}
    options = {"OutSpec": OUTPUTS, "Framework": framework, **changes}
    together = np.array(pricer(**tape, **options))
    for row in range(0, days.size, 331):
        alone = np.array(pricer(**{name: column[row] for name, column in tape.items()}, **options))
        allowed = allowed_errors(80, 80) + 1e-9 * np.abs(alone)
        assert_allclose((together[:, row] - alone) / allowed, 0, atol=0.2)
