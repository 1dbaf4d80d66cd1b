import datetime as dt
import math
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import matcompat
from matcompat import DateWarning, InputError, optByMertonNI, optSensByMertonNI, yearfrac
from matcompat.fininst.calls import PRICERS
from tests.support import EXAMPLE, FRAMEWORKS, OUTPUTS, SETTLE, call, cases, price
from tools.exact import Contract, series

TOO_MUCH_WORK = {"JumpFreq": 1e6, "JumpVol": 0, "MeanJ": 0.002, "Sigma": 1e-5}
COLUMN, ROW = np.array([[76.0], [80], [84]]), np.array([[76.0, 80, 84]])


@pytest.mark.parametrize("framework", FRAMEWORKS)
@pytest.mark.parametrize("case", cases("matlab_options"))
def test_matlabs_printed_tables(case, framework):
    function = getattr(matcompat, case["function"])
    (printed,) = case["expected"].values()
    result = function(*case["args"], **case["namevalue"], Framework=framework)
    assert_allclose(result, printed, rtol=0, atol=0.5e-4, strict=True)


@pytest.mark.parametrize(
    ("changes", "shape"),
    [
        ({"Strike": [80]}, (1,)),
        ({"Strike": [76, 80, 84], "AssetPrice": [80]}, (3,)),
        ({"Strike": ROW}, (3, 1)),
        ({"Strike": COLUMN, "AssetPrice": ROW}, (3, 1)),
        ({"Strike": [76, 80], "Settle": [[SETTLE]]}, (2, 1)),
        ({"OptSpec": ["call", "put"], "Rate": [[0.03]]}, (2,)),
        ({"Rate": [0.03, 0.04]}, (2,)),
        ({"DividendYield": [[0.0, 0.04]]}, (2, 1)),
        ({"Rate": [0.03, 0.04], "Strike": ROW, "ExpandOutput": True}, (3, 2)),
        ({"Rate": [], "Strike": []}, (0,)),
        ({"ExpandOutput": 1}, (1, 1)),
        ({"Strike": ROW, "AssetPrice": [70, 80], "ExpandOutput": True}, (3, 2)),
        ({"Strike": np.full((3, 2), 80), "ExpandOutput": True}, (3, 2)),
        ({"Strike": []}, (0,)),
        ({"OptSpec": [], "Maturity": []}, (0,)),
        ({"Strike": np.empty((0, 0))}, (0, 1)),
        ({"Strike": [], "AssetPrice": [70, 80], "ExpandOutput": True}, (0, 2)),
        ({"Strike": ROW, "Maturity": [], "ExpandOutput": True}, (3, 0)),
    ],
)
def test_shapes_follow_the_callers_style(changes, shape):
    assert [output.shape for output in price(OutSpec=OUTPUTS, **changes)] == [shape] * 6


def test_a_matrix_of_strikes_pairs_with_the_columns():
    strikes = np.array([[70, 90], [75, 85], [80, 100]])
    columns = {"AssetPrice": [78, 82], "OptSpec": ["call", "put"], "Settle": [SETTLE, SETTLE + 9]}
    each_row = [price(Strike=row, **columns) for row in strikes]
    assert_allclose(price(Strike=strikes, ExpandOutput=True, **columns), each_row, rtol=1e-11)


def test_outputs_come_bare_or_in_the_order_asked():
    value, delta, gamma = price(OutSpec=OUTPUTS[:3])
    assert type(value) is float
    assert price() == price(OutSpec=["Price"]) == optByMertonNI(*EXAMPLE.values()) == value
    assert price(OutSpec=("GAMMA", "delta", "gamma")) == (gamma, delta, gamma)
    assert price(OutSpec=OUTPUTS, nargout=2) == (value, delta)
    assert price(OutSpec=OUTPUTS, nargout=1) == value


@pytest.mark.parametrize(
    "changes",
    [
        {"Strike": np.uint8(80), "AssetPrice": np.float32(80), "JumpFreq": np.int8(2)},
        {"Strike": Decimal(80), "Sigma": Fraction(16, 100), "AssetPrice": np.longdouble(80)},
        {"Strike": range(80, 81), "AssetPrice": (80,)},
        {"Strike": pd.Series([80], index=[7], dtype="Int64"), "OptSpec": pd.Categorical(["Call"])},
        {"OptSpec": np.array(["call"], dtype=np.dtypes.StringDType()), "Strike": pd.Index([80])},
        {"OptSpec": b"CALL ", "Settle": "29-Jun-2017", "Maturity": "12/29/2017"},
        {"Settle": dt.date(2017, 6, 29), "Maturity": dt.datetime(2017, 12, 29)},
        {"Settle": np.datetime64("2017-06-29"), "Maturity": np.datetime64("2017-12-29", "ns")},
        {"Settle": pd.Timestamp("2017-06-29", tz="Asia/Tokyo")},
        {"Settle": pd.Series(pd.to_datetime(["2017-06-29"])).dt.tz_localize("America/New_York")},
        {"Maturity": pd.DatetimeIndex(["2017-12-29"], tz="Australia/Sydney")},
    ],
)
def test_every_form_gives_the_same_price(changes):
    assert np.ravel(price(**changes)).tolist() == [price()]


def test_what_loadmat_returns(tmp_path):
    saved = EXAMPLE | {
        "AssetPrice": np.uint8(80),
        "Strike": np.array([200, 60], dtype=np.uint8),
        "OptSpec": np.array(["put ", "call"]),
        "Maturity": np.array(["29-Dec-2017", "29-Jun-2018"], dtype=object),
        "pairs": np.array(["OutSpec", np.array(OUTPUTS, dtype=object), "Basis", 2], dtype=object),
    }
    scipy.io.savemat(tmp_path / "book.mat", saved)
    loaded = scipy.io.loadmat(tmp_path / "book.mat")
    result = optSensByMertonNI(*(loaded[name] for name in EXAMPLE), *loaded["pairs"].flat)
    plain = {"Strike": [[200], [60]], "OptSpec": ["put", "call"], "Maturity": [737058, 737240]}
    assert_array_equal(result, price(OutSpec=OUTPUTS, Basis=2, **plain))


@pytest.mark.parametrize("basis", range(14))
def test_time_is_yearfrac_under_every_basis(basis):
    dates = {"Settle": "28-Feb-2019", "Maturity": "31-Aug-2020"}
    years = yearfrac(*dates.values(), basis)
    exact = series(Contract(True, 80, 80, years, 0.03, 0, 0.16, 0.02, 0.08, 2))[0]
    assert price(Basis=basis, **dates) == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Rate": math.nan}, "Rate must be finite; got nan"),
        ({"Rate": [0.03, math.inf]}, "Rate must be finite; got inf at index 1"),
        ({"Rate": [0.03, 0.04], "Strike": [1, 2, 3]}, "Rate and Strike.*2 and 3"),
        ({"Rate": np.ones((2, 2))}, "Rate must have the shape of a scalar or vector"),
        ({"DividendYield": []}, "DividendYield must not be empty"),
        ({"VolRiskPremium": 0}, "Unknown option 'VolRiskPremium'"),
        ({"LittleTrap": True}, "Unknown option 'LittleTrap'"),
        ({"OutSpec": "vegalt"}, "OutSpec must be"),
        ({"Rate": None}, "Rate must be a real number; got None"),
        ({"Rate": 10**400}, "Rate must be a real number"),
        ({"AssetPrice": [80, math.inf]}, "AssetPrice must be positive.*inf at index 1"),
        ({"Strike": [[80], [-5]]}, r"Strike must be positive.*-5.0 at index \(1, 0\)"),
        ({"Strike": [80, "82"]}, "Strike must be a real number; got '82' at index 1"),
        ({"Strike": 80 + 1j}, r"Strike must be a real number; got \(80\+1j\)"),
        ({"Strike": True}, "Strike must be a real number; got True"),
        ({"Strike": np.ones((2, 2))}, "Strike.*unless ExpandOutput"),
        ({"Strike": [1, 2], "AssetPrice": [1, 2, 3]}, "AssetPrice and Strike.*3 and 2"),
        ({"Strike": np.ones((2, 2)), "AssetPrice": ROW, "ExpandOutput": 1}, "Strike.*3 columns"),
        ({"AssetPrice": np.ones((2, 2)), "ExpandOutput": 1}, "AssetPrice.*scalar or vector"),
        ({"Settle": np.datetime64("NaT", "D")}, "Settle must be a date, not NaN or NaT"),
        ({"Maturity": [dt.date(2018, 1, 1), pd.NaT]}, "Maturity.*NaT.*at index 1"),
        ({"Maturity": 20171229}, "Maturity.*yyyymmdd.*20171229"),
        ({"Maturity": math.inf}, "Maturity must be a finite serial"),
        ({"Maturity": [SETTLE + 1, SETTLE]}, "Maturity must be after Settle.*29-Jun-2017.*index 1"),
        ({"Maturity": "29/12/2017"}, "Maturity is day-first"),
        ({"OptSpec": ["call", "call", "pit"]}, r"OptSpec.*did you mean 'put'.*'pit' at index 2"),
        ({"OptSpec": 1}, "OptSpec must be 'call' or 'put'; got 1"),
        ({"Sigma": 0}, "Sigma must be greater than 0; got 0"),
        ({"MeanJ": -1}, "MeanJ must be greater than -1"),
        ({"JumpVol": -0.1}, "JumpVol must be at least 0; got -0.1"),
        ({"JumpFreq": -1}, "JumpFreq must be at least 0"),
        ({"MeanJ": -1}, "optimiser.*move this lower bound inside, to -0.999999"),
        ({"OutSpec": {"delta", "gamma"}}, "OutSpec must be a list, not a set"),
        ({"Basis": "act/365"}, "Basis must be a whole number from 0 to 13; got 'act/365'"),
        ({"Maturity": 0.5}, r"looks like a time in years.*Settle \+ 365 \* T and Basis 3"),
        ({"Basis": 14}, "Basis must be a whole number from 0 to 13; got 14"),
        ({"DividendYield": "0.02"}, "DividendYield must be a real number"),
        ({"OutSpec": "detla"}, "OutSpec.*did you mean 'delta'"),
        ({"OutSpec": []}, "OutSpec must name at least one"),
        ({"AbsTol": -1}, "AbsTol must be at least 0"),
        ({"RelTol": math.nan}, "RelTol must be finite"),
        ({"IntegrationRange": [5, 1]}, r"IntegrationRange.*got \[5, 1\]"),
        ({"IntegrationRange": [0, math.nan]}, "IntegrationRange"),
        ({"IntegrationRange": [0, 1, 2]}, "IntegrationRange"),
        ({"Framework": "lewis"}, "Framework.*did you mean 'lewis2001'"),
        ({"ExpandOutput": "false"}, "ExpandOutput must be true or false"),
        ({"nargout": 2}, "nargout must be a whole number from 1 to 1"),
        ({"JumpFreq": 1e7}, "JumpFreq.*limit of 1,000,000"),
        ({"MeanJ": 1e6, "JumpFreq": 10}, "JumpFreq.*limit of 1,000,000"),
        ({"Sigma": 1e200}, "Sigma must stay within the limit of 100"),
        ({"Strike": range(1, 10**12)}, "Strike.*limit of 100,000,000 cells"),
        ({"Strike": np.ones(10**5), "AssetPrice": np.ones(10**5), "Expand": 1}, "limit.*cells"),
        ({"Rate": -1e4}, "Rate -10000.*overflows"),
        (TOO_MUCH_WORK | {"Strike": np.ones(10**6)}, "steps of work or more, past the limit"),
        (
            TOO_MUCH_WORK | {"Strike": np.linspace(1, 99, 10**6), "Int": [0, 1e4]},
            "integrate to infinity",
        ),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        price(**changes)


def test_missing_arguments_are_named():
    with pytest.raises(TypeError, match=r"JumpVol.*JumpFreq"):
        optSensByMertonNI(*list(EXAMPLE.values())[:8])


@pytest.mark.parametrize(("count", "missing"), [(9, "JumpFreq"), (8, "JumpVol")])
def test_a_missing_argument_is_named_also_before_a_pair(count, missing):
    with pytest.raises(InputError, match=f"^{missing} is missing.*'DividendYield'"):
        optSensByMertonNI(*list(EXAMPLE.values())[:count], "DividendYield", 0.02)


@pytest.mark.parametrize("maturity", [0.5, [183, 0.5]])
def test_years_given_as_days_are_priced_with_a_warning(maturity):
    with pytest.warns(DateWarning, match="looks like a time in years"):
        result = price(Settle=0, Maturity=maturity, Basis=3)
    assert_allclose(result, price(Maturity=SETTLE + np.array(maturity), Basis=3), rtol=1e-12)
    assert price(Settle=0, Maturity=183, Basis=3) == price(Basis=3)


@given(
    st.sampled_from(list(PRICERS)),
    st.sampled_from([float, int, np.float64, np.float32, np.int64]),
    st.dictionaries(
        st.sampled_from(["Rate", "AssetPrice", "Strike", "Settle", "Maturity", "DividendYield"]),
        st.sampled_from([-1, 0, 75, 42915, SETTLE + 183, SETTLE + 400, 20170629]),
        max_size=2,
    ),
    st.sampled_from(["call", "PUT", " put", "pit"]),
    st.integers(0, 13),
)
@settings(max_examples=150)
def test_a_loops_call_has_the_result_errors_and_warnings_of_an_array_call(
    name, kind, changes, spec, basis
):
    def outcome(**more):
        with warnings.catch_warnings(record=True) as found:
            warnings.simplefilter("always")
            try:
                result = call(name, **numbers, Basis=basis, **more)
            except InputError as error:
                return str(error).replace(" at index 0", ""), 0
        return [warning.category for warning in found], np.ravel(result)[0]

    numbers = {key: kind(value) for key, value in changes.items()}
    (said, value), (expected, in_array) = outcome(OptSpec=spec), outcome(OptSpec=[spec] * 2)
    assert said == expected
    if abs(value) < 1e4:  # or else it is an FFT's rounding noise, after 2,000 years
        spot, strike = (abs(changes.get(key, 80)) or 80 for key in ("AssetPrice", "Strike"))
        rounding = 1e-15 * spot * (spot / strike) ** 1.5 * ("FFT" in name)  # of the damped terms
        assert value == pytest.approx(in_array, rel=1e-9, abs=1e-9 + rounding)


def test_the_price_only_twin_has_no_outspec():
    with pytest.raises(InputError, match="Unknown option 'OutSpec'; optSensByMertonNI takes"):
        optByMertonNI(*EXAMPLE.values(), "OutSpec", "delta")


def test_excel_serials_are_priced_with_a_warning_at_the_callers_line():
    with pytest.warns(DateWarning, match="Excel.*x2mdate") as caught:
        result = price(Settle=42915, Maturity=42915 + 183, Basis=3)
    assert result == price(Basis=3)
    assert caught[0].filename.endswith("support.py")


def test_calls_are_pure_thread_safe_and_picklable():
    strikes = np.linspace(40, 120, 500)
    strikes.flags.writeable = False

    def run(sigma):
        return price(Strike=strikes, Sigma=sigma, OutSpec=OUTPUTS)

    sigmas = np.linspace(0.05, 0.5, 40)
    with ThreadPoolExecutor(4) as pool, np.errstate(all="raise"):
        assert_array_equal(list(pool.map(run, sigmas)), [run(sigma) for sigma in sigmas])
    assert pickle.loads(pickle.dumps(optSensByMertonNI)) is optSensByMertonNI


@pytest.mark.parametrize("name", PRICERS)
def test_vectors_of_rates_run_as_the_asset_price_does(name):
    rates, yields, strikes = [0.03, -0.01, 0.1], [0.0, 0.02, 0.05], [76, 84]
    options = {"NumFFT": 8192, "LogStrikeStep": 0.001} if name.endswith("FFT") else {}
    if PRICERS[name].has_sensitivities:
        options["OutSpec"] = PRICERS[name].outputs
    columns = [
        call(name, Rate=rate, DividendYield=dividend, Strike=strikes, **options)
        for rate, dividend in zip(rates, yields, strict=True)
    ]
    crossed = call(name, Rate=rates, DividendYield=yields, Strike=strikes, Expand=1, **options)
    assert_allclose(crossed, np.moveaxis(columns, 0, -1), rtol=1e-10)
    paired = call(name, Rate=rates, DividendYield=yields, Strike=76, **options)
    assert_allclose(paired, np.asarray(crossed)[..., 0, :], rtol=1e-10)
    assert type(call(name, Rate=[[0.03]], DividendYield=[0.02], **options, nargout=1)) is float


@pytest.mark.parametrize("name", PRICERS)
def test_every_described_rule_is_enforced(name):
    for parameter in PRICERS[name].model.parameters:
        for value in (math.nan, parameter.least - 0.01, 2 * parameter.limit, [0.1, 0.1], "1"):
            with pytest.raises(InputError, match=f"^{parameter.name} must"):
                call(name, **{parameter.name: value})
    for option in PRICERS[name].options:
        with pytest.raises(InputError, match=f"^{option} must"):
            call(name, **{option: "nonsense"})
    with pytest.raises(InputError, match="did you mean 'DividendYield'"):
        call(name, DivYield=0)


def test_a_price_does_not_depend_on_what_else_is_asked_for():
    book = {"Strike": np.linspace(60, 100, 7), "Maturity": SETTLE + 90 * np.arange(1, 8)}
    assert_array_equal(price(**book), price(**book, OutSpec=OUTPUTS[::-1])[-1])
