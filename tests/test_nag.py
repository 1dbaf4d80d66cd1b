import math
import pickle
import sys

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

from matcompat import nag, optSensByMertonNI
from matcompat.nag import NagValueError, opt_jumpdiff_merton_greeks, opt_jumpdiff_merton_price
from tests.support import SETTLE, cases
from tools.exact import Contract, series_price

GOOD = {
    "calput": "C",
    "x": [90],
    "s": 100,
    "t": [0.5],
    "sigma": 0.25,
    "r": 0.08,
    "lamda": 5,
    "jvol": 0.25,
}
TINY = sys.float_info.min
# greek: its sign, and its order in s, t, sigma and r
DERIVATIVES = {
    "p": (1, 0, 0, 0, 0), "delta": (1, 1, 0, 0, 0), "gamma": (1, 2, 0, 0, 0),
    "vega": (1, 0, 0, 1, 0), "theta": (-1, 0, 1, 0, 0), "rho": (1, 0, 0, 0, 1),
    "vanna": (1, 1, 0, 1, 0), "charm": (-1, 1, 1, 0, 0), "speed": (1, 3, 0, 0, 0),
    "colour": (-1, 2, 1, 0, 0), "zomma": (1, 2, 0, 1, 0), "vomma": (1, 0, 0, 2, 0),
}  # fmt: skip


def exact_price(calput, x, s, t, sigma, r, lamda, jvol, deviations=9):
    model = sigma * mp.sqrt(1 - mp.mpf(jvol)), 0, sigma * mp.sqrt(mp.mpf(jvol) / lamda), lamda
    return series_price(Contract(calput == "C", s, x, t, r, 0, *model), deviations)


@pytest.mark.parametrize("case", cases("nag"))
def test_published_values(case):
    result = getattr(nag, case["function"])(*case["args"])
    expected = list(case["expected"].values())
    result = result if len(expected) > 1 else [result]
    assert_allclose(result, expected, rtol=0, atol=case.get("atol", 0.5e-4), strict=True)


@pytest.mark.parametrize("calput", "CP")
@pytest.mark.parametrize(
    ("x", "t", "lamda", "jvol"), [(90, 0.5, 5, 0.25), (130, 0.02, 0.3, 0.9), (70, 2, 1, 0)]
)
def test_each_greek_is_mpmaths_derivative(calput, x, t, lamda, jvol):
    greeks = opt_jumpdiff_merton_greeks(calput, [x], 100, [t], 0.25, 0.08, lamda, jvol)
    assert greeks._fields == tuple(DERIVATIVES)
    for name, (sign, *orders) in DERIVATIVES.items():
        with mp.workdps(20):
            exact = sign * mp.diff(
                lambda *point: exact_price(calput, x, *point, lamda, jvol),
                (100, t, 0.25, 0.08),
                orders,
            )
        assert getattr(greeks, name).item() == pytest.approx(float(exact), rel=1e-9), name


@pytest.mark.parametrize(
    ("calput", "x", "t", "lamda"),
    [
        ("P", 15, 0.1, 5),
        ("P", 0.01, 0.1, 5),
        ("C", 1e5, 0.01, 1),
        ("P", 20, 1, 3000),
        ("C", 100, 2, 4000),
    ],
)
def test_tiny_prices_and_many_jumps_keep_their_digits(calput, x, t, lamda):
    with mp.workdps(30):
        exact = float(exact_price(calput, x, 100, t, 0.25, 0.08, lamda, 0.25, deviations=25))
    # A yet remoter strike in the same call must not cut this one's terms short.
    arguments = calput, [x, 1e-200], 100, [t], 0.25, 0.08, lamda, 0.25
    alone = opt_jumpdiff_merton_price(calput, [x], *arguments[2:])
    for result in (
        alone,
        opt_jumpdiff_merton_price(*arguments),
        opt_jumpdiff_merton_greeks(*arguments).p,
    ):
        assert result[0, 0] == pytest.approx(exact, rel=1e-10, abs=0)


@pytest.mark.parametrize("spec", ["call", "put"])
@pytest.mark.parametrize(("strike_count", "day_count"), [(3000, 3), (2, 1500)])
def test_the_series_and_the_integral_agree(spec, strike_count, day_count):
    strikes, days = np.linspace(40, 200, strike_count), np.linspace(1500, 1, day_count)
    greeks = opt_jumpdiff_merton_greeks(spec[0], strikes, 100, days / 365, 0.3, 0.05, 4, 0.6)
    integrated = optSensByMertonNI(
        0.05, 100, SETTLE, SETTLE + days, spec, strikes, *nag.matlab_parameters(0.3, 4, 0.6),
        OutSpec=["price", "delta", "gamma", "rho", "theta"], Expand=True, Integration=[0, math.inf],
    )  # fmt: skip
    summed = greeks.p, greeks.delta, greeks.gamma, greeks.rho, greeks.theta
    assert_allclose(summed, integrated, rtol=1e-9, atol=1e-9)


def test_the_edges_of_the_constraints_are_priced():
    result = opt_jumpdiff_merton_price("p", [TINY, 110, 1 / TINY], 100, [TINY], 0.25, 0, 5, 0)
    assert result.tolist() == [[0], [10], [1 / TINY]]


@pytest.mark.parametrize("function", [opt_jumpdiff_merton_price, opt_jumpdiff_merton_greeks])
@pytest.mark.parametrize(
    ("changes", "errno", "message"),
    [
        ({"calput": "call"}, 1, "calput = 'C' or 'P'; got 'call'"),
        ({"x": [], "t": []}, 2, r"len\(x\) >= 1"),
        ({"t": [], "x": [-1]}, 3, r"len\(t\) >= 1"),
        ({"x": [90, 0]}, 4, "got 0.0 at index 1"),
        ({"x": [1e308]}, 4, "1/z"),
        ({"x": np.ones((2, 2))}, 4, "vector"),
        ({"s": TINY / 2}, 5, "z <= s"),
        ({"t": [0]}, 6, r"t\[i\] >= z"),
        ({"sigma": 0}, 7, "sigma > 0; got 0"),
        ({"sigma": "0.25"}, 7, "real number"),
        ({"r": -0.01}, 8, "r >= 0; got -0.01"),
        ({"lamda": 0}, 9, "lamda > 0"),
        ({"jvol": 1}, 10, "0 <= jvol < 1; got 1"),
        *[
            ({name: bad}, errno, f"{name} must be finite")
            for errno, name in enumerate(["x", "s", "t", "sigma", "r", "lamda", "jvol"], start=4)
            for bad in (math.nan, math.inf)
        ],
        ({"lamda": 1e9}, -1, r"lamda \* t.*limit of 1,000,000"),
        ({"x": np.ones(10**5), "t": np.ones(10**5)}, -1, "limit.*cells"),
        ({"x": np.ones(10**4), "t": np.ones(10**3), "lamda": 1e5}, -1, "evaluations"),
    ],
)
def test_errors(function, changes, errno, message):
    with pytest.raises(NagValueError, match=message) as caught:
        function(**GOOD | changes)
    assert isinstance(caught.value, ValueError)
    assert pickle.loads(pickle.dumps(caught.value)).errno == errno
