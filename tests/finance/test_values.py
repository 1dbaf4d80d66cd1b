import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import matcompat
from matcompat import (
    InputError,
    blkprice,
    blsdelta,
    blsgamma,
    blslambda,
    blsprice,
    blsrho,
    blstheta,
    blsvega,
)
from matcompat.finance.values import OUTPUT_NAMES
from tools.exact import Contract, series_price


@given(
    st.floats(20, 500), st.floats(-0.05, 0.2), st.floats(0.01, 30), st.floats(0.02, 2),
    st.floats(-0.05, 0.1), st.booleans(),
)  # fmt: skip
def test_every_function_is_a_derivative_of_mpmaths_price(
    strike, rate, years, sigma, dividend, is_call
):
    contract = Contract(is_call, 100, strike, years, rate, dividend, sigma, 0, 0, 0)
    arguments = 100, strike, rate, years, sigma, dividend

    def derivative(field, order=1):
        with mp.workdps(70):
            at = getattr(contract, field)
            step = mp.mpf("1e-14")
            down, middle, up = (
                series_price(contract._replace(**{field: at + shift})) for shift in (-step, 0, step)
            )
            return [middle, (up - down) / (2 * step), (up - 2 * middle + down) / step**2][order]

    value, delta = derivative("spot", 0), derivative("spot")
    exact = [value, delta, derivative("rate"), -derivative("years"), delta * 100 / value]
    both = (blsprice, blsdelta, blsrho, blstheta, blslambda)
    ours = [function(*arguments, nargout=2)[not is_call] for function in both]
    assert_allclose(ours, np.array(exact, dtype=float), rtol=1e-9, atol=1e-30)
    exact = [derivative("spot", 2), derivative("sigma")]
    ours = [blsgamma(*arguments), blsvega(*arguments)]
    assert_allclose(ours, np.array(exact, dtype=float), rtol=1e-9, atol=1e-30)


def test_a_future_is_an_asset_that_yields_the_rate():
    assert blkprice(20, 22, 0.09, 0.5, 0.25, nargout=2) == blsprice(
        20, 22, 0.09, 0.5, 0.25, 0.09, nargout=2
    )


@pytest.mark.parametrize(("years", "sigma"), [(0, 0.3), (2, 0), (0, 0)])
def test_no_deviation_gives_the_limit(years, sigma):
    arguments = 100, [90, 100, 110], 0.05, years, sigma, 0.05
    discount = math.exp(-0.05 * years)
    assert_allclose(blsprice(*arguments, nargout=2), discount * np.array([[10, 0, 0], [0, 0, 10]]))
    assert_allclose(blsdelta(*arguments), discount * np.array([1, 0.5, 0]))
    assert_array_equal(blsgamma(*arguments), 0)
    assert_allclose(blsvega(*arguments), [0, 100 * discount * math.sqrt(years / 2 / math.pi), 0])
    assert_allclose(blstheta(*arguments), [0.5 * discount, 0, 0], atol=1e-15)
    assert_allclose(
        blslambda(*arguments, nargout=2), [[10, np.inf, np.inf], [-np.inf, -np.inf, -10]]
    )


@pytest.mark.parametrize("name", OUTPUT_NAMES)
def test_gaps_pass_through_and_nothing_else_is_nan(name):
    function, count = getattr(matcompat, name), len(OUTPUT_NAMES[name])
    for gap in range(5):
        arguments = [[0, 100, 100], [90, 0, 90], 0.05, 1, 0.2]
        assert not np.isnan(function(*arguments, nargout=count)).any()
        arguments[gap] = np.nan
        assert np.isnan(function(*arguments, nargout=count)).all()


def test_shapes_follow_the_arguments():
    assert type(blsprice(100, 95, 0.1, 0.25, 0.5, [])) is float
    assert blsprice(100, [[90, 95]], 0.1, [[1], [2]], 0.5).shape == (1, 2)
    assert blsprice(100, np.ones((2, 3)), 0.1, 1, np.ones((2, 3))).shape == (2, 3)
    assert blsprice(100, [], 0.1, 1, 0.5).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 95, 0.1, 1, 0.5), "Price must be finite and at least 0; got -1"),
        ((100, [95, np.inf], 0.1, 1, 0.5), "Strike must.*at index 1"),
        ((100, 95, np.inf, 1, 0.5), "Rate must be finite"),
        ((100, 95, 0.1, -1, 0.5), "Time must"),
        ((100, 95, 0.1, 1, -0.5), "Volatility must"),
        ((100, 95, 0.1, 1, 0.5, "0"), "Yield must be a real number"),
        ((100, 95, -5, 365, 0.5), "Rate times Time must stay within the limit of 300; got -5"),
        ((100, [1, 2], 0.1, [1, 2, 3], 0.5), "Strike and Time.*2 and 3"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        blsprice(*arguments)
