"""Which contracts a warning is about; and that no search box holds an error or a NaN."""

import itertools
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from matcompat import AccuracyWarning, blsimpv
from matcompat.fininst.calls import PRICERS
from tests import support
from tests.support import HESTON, SETTLE, call, caught, heston, price
from tools.exact_heston import Contract, values

# With no variance, gamma is infinite at the forward and nowhere else.
CERTAIN = {"V0": 0, "ThetaV": 0, "Rate": 0}


@pytest.mark.parametrize("outputs", [["gamma"], ["price", "gamma"], ["gamma", "delta"]])
@pytest.mark.parametrize("size", [3, 500, 70_000])
def test_only_some_contracts_and_outputs_miss(monkeypatch, size, outputs):
    monkeypatch.setattr("matcompat.fourier.valuation._BATCH_SIZE", 50_000)
    maturities = SETTLE + np.random.default_rng(0).uniform(1, 3000, size)
    strikes = np.full(size, 90.0)
    strikes[[maturities.argmin(), maturities.argmax()]] = 80
    strikes[size // 2 + 1 :: 9001] = 80
    _, (warning,) = caught(heston, **CERTAIN, Strike=strikes, Maturity=maturities, OutSpec=outputs)
    assert_array_equal(warning.where, strikes == 80, strict=True)
    assert f"for {np.count_nonzero(strikes == 80)} of {size} contracts" in str(warning)
    assert not caught(heston, **CERTAIN, Strike=strikes, Maturity=maturities)[1]


def test_contracts_with_no_time_left_do_not_shift_the_marks():
    maturities = ["31-Aug-2017", "30-Sep-2017", "31-Aug-2017", "30-Sep-2017"]
    dates = {"Settle": "30-Aug-2017", "Maturity": maturities, "Basis": 1}
    _, (warning,) = caught(heston, **CERTAIN, **dates, Strike=[80, 90, 80, 80], OutSpec="gamma")
    assert warning.where.tolist() == [False, False, False, True]


def test_the_relative_tolerance_is_that_of_the_calls_components():
    options = {"AbsTol": 0, "RelTol": 1e-9, "OptSpec": "put", "Strike": [20, 80, 300]}
    for output in ("price", "delta"):
        _, (warning,) = caught(price, **options, OutSpec=output)
        assert warning.where.tolist() == [False, False, True]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"Strike": [80]},
        {"Strike": [[80, 81]]},
        {"Strike": [80, 81], "AssetPrice": [1, 80, 81], "Expand": 1},
    ],
)
def test_where_has_the_outputs_shape_and_survives_pickling(changes):
    gamma, (warning,) = caught(heston, **CERTAIN, **changes, OutSpec="gamma")
    assert_array_equal(warning.where, np.greater(gamma, 1e50), strict=True)
    assert_array_equal(pickle.loads(pickle.dumps(warning)).where, warning.where)


BOX = {
    "Sigma": (1e-6, 5), "V0": (0, 5), "ThetaV": (0, 5), "Kappa": (0, 100), "SigmaV": (0, 10),
    "RhoSV": (-1, 1), "MeanJ": (-1 + 1e-6, 5), "JumpVol": (0, 5), "JumpFreq": (0, 20),
}  # fmt: skip


@pytest.mark.parametrize("name", PRICERS)
def test_no_pricer_raises_or_gives_nan_in_a_wide_box(name):
    pricer, random = PRICERS[name], np.random.default_rng(len(name))
    names = [parameter.name for parameter in pricer.model.parameters]
    corners = np.array(list(itertools.product(*map(BOX.get, names))))
    low, high = corners.min(axis=0), corners.max(axis=0)
    inside = low + (high - low) * random.random((12, len(names))) ** 2
    book = {"Strike": [60, 80, 110], "Maturity": SETTLE + np.array([7, 90, 1000])}
    book |= {"OutSpec": pricer.outputs} if pricer.has_sensitivities else {}
    for point in [*random.permutation(corners)[:32], *inside]:
        outputs, _ = caught(call, name, **dict(zip(names, point, strict=True)), **book)
        assert not np.isnan(outputs).any(), point
        assert name.endswith("FFT") or np.isfinite(outputs).all(), point


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("optByHestonFFT", {"Strike": 76}),
        ("optByHestonFFT", {"Strike": [], "DampingFactor": 500}),
        ("optSensByHestonNI", {**CERTAIN, "OutSpec": "gamma"}),
    ],
)
def test_a_warning_points_at_the_callers_line(name, changes):
    with pytest.warns(AccuracyWarning) as found:
        call(name, **changes)
    assert found[0].filename == support.__file__


@pytest.mark.parametrize(
    ("options", "strikes"),
    [
        ({}, [71, 126]),
        ({"IntegrationRange": [0, np.inf]}, [60, 135]),
        ({"Framework": "lewis2001"}, [76, 122]),
    ],
)
def test_implied_volatilities_are_right_as_far_into_the_wings_as_the_method_says(options, strikes):
    market = {"AssetPrice": 100, "Maturity": SETTLE + 30, "Basis": 3}
    prices = heston(**market, **options, Strike=strikes, OptSpec=["put", "call"])
    model = 0.03, 0, *HESTON.values()
    exact = [values(Contract(k > 100, 100, k, 30 / 365, *model))[0] for k in strikes]
    ours, theirs = (blsimpv(100, strikes, 0.03, 30 / 365, v, Class=[0, 1]) for v in (prices, exact))
    assert np.abs(ours - theirs).max() < 1e-4


def test_the_default_range_is_checked_at_short_maturities_too():
    """Huge jumps put the mean of X, under the asset's measure, at thousands within an hour."""
    contract = {"Maturity": SETTLE + 1 / 24, "MeanJ": 1e5, "JumpFreq": 50}
    value, (warning,) = caught(price, **contract)
    assert "IntegrationRange" in str(warning)
    assert price(**contract, IntegrationRange=[0, np.inf]) - value > 1e-6 * 80
