import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from matcompat import InputError, blkimpv, blkprice, blsimpv, blsprice
from tools.exact import Contract, series_price

QUOTE = (100, 95, 0.075, 0.25, 10)


def test_the_promise_against_mpmath():
    random, rows = np.random.default_rng(0), []
    for _ in range(1500):
        deviation = random.choice([0.001, 5, *10 ** random.uniform(-3, math.log10(5), 4)])
        years, distance = 10 ** random.uniform(-2, 1.5), random.choice([0, 1e-6, 0.3, 3, 21])
        x = deviation * distance * random.uniform(-1, 1)
        strike, sigma = 100 * math.exp(0.02 * years - x), deviation / math.sqrt(years)
        with mp.workdps(50):
            value = series_price(Contract(x <= 0, 100, strike, years, 0.03, 0.01, sigma, 0, 0, 0))
        rows.append((strike, years, float(value), x <= 0, sigma))
    strike, years, value, is_call, sigma = np.transpose(rows)
    assert value.min() < 1e-90
    assert_allclose(
        blsimpv(100, strike, 0.03, years, value, Yield=0.01, Class=is_call), sigma, rtol=1e-11
    )


def test_every_value_between_the_bounds_has_its_volatility():
    random = np.random.default_rng(1)
    strike = 100 * np.exp(
        random.choice([0, 1e-12, 1e-3, 1, 30, 300], 50_000) * random.uniform(0, 1, 50_000)
    )
    share = 10 ** -(300 * random.uniform(0, 1, strike.size) ** 4)
    value = 100 * np.where(random.random(strike.size) < 0.7, share, 1 - share).clip(
        1e-300, 1 - 1e-15
    )
    sigma = blsimpv(100, strike, 0, 1, value)
    assert_allclose(blsprice(100, strike, 0, 1, sigma), value, rtol=1e-8)


@pytest.mark.parametrize(
    ("arguments", "kind", "expected"),
    [
        ((28368, 28500, 0.09145, 8 / 365, 38), "call", 0.0411870768),
        ((4127.83, 2600, 0.01, 133 / 252, 1529.75), "call", math.nan),
        ((3576.1, 3575, -0.618873, 0.139726, 107.35), "put", math.nan),
        ((107.96, 69.21, 0.25, 0.909, 45.70), "call", math.nan),
        ((100, 90, 0.05, 1, 100 - 90 * math.exp(-0.05)), "call", 0),
        ((100, 110, 0.05, 1, 0), "call", 0),
        ((100, 110, 0.05, 0, 10), "put", 0),
        ((100, 110, 0.05, 0, 11), "put", math.nan),
        *[
            ((100, 110, 0.05, 1, value), "call", math.nan)
            for value in (-1, 100, math.inf, math.nan)
        ],
        ((math.nan, 110, 0.05, 1, 0), "call", math.nan),
    ],
)
def test_hard_quotes_and_the_bounds(arguments, kind, expected):
    assert_allclose(blsimpv(*arguments, Class=kind), expected, rtol=0, atol=1e-10)


def test_options_by_position_and_by_name():
    put = blsimpv(*QUOTE, Yield=0.02, Class=False)
    assert blsprice(*QUOTE[:4], put, 0.02, nargout=2)[1] == pytest.approx(10, rel=1e-14)
    assert blsimpv(*QUOTE, [], 0.02, [], ["Put"]) == put
    assert blsimpv(*QUOTE, 5, 0.02, 0.1, 0) == put
    assert blsimpv(*QUOTE, None, 0.02, "class", "PUT ") == put
    assert blsimpv(*QUOTE, "yie", 0.02, "Class", "put", "Method", "search", "Limit", []) == put
    future = blkimpv(*QUOTE, [], [], "put")
    assert blkprice(*QUOTE[:4], future, nargout=2)[1] == pytest.approx(10, rel=1e-14)
    assert_array_equal(
        blsimpv(*QUOTE, Yield=[0, 0.02], Class=["call", "put"]), [blsimpv(*QUOTE), put]
    )


def test_the_limit_applies_to_the_search_and_the_positional_form():
    assert blsimpv(*QUOTE, Limit=0.3) == blsimpv(*QUOTE, 0.32) == blsimpv(*QUOTE) > 0.3
    assert math.isnan(blsimpv(*QUOTE, 0.3))
    assert math.isnan(blsimpv(*QUOTE, Limit=0.3, Method="search"))


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (blsimpv, (0,), "Limit must be greater than 0"),
        (blsimpv, ([], [], -1), "Tolerance must be greater than 0"),
        (blsimpv, ([], [], [], "pot"), "Class must be.*did you mean 'put'"),
        (blsimpv, ("Class", 2), "Class must be true or false"),
        (blsimpv, ("Method", "newton"), "Method must be"),
        (blsimpv, ("Yeild", 0), "did you mean 'Yield'"),
        (blsimpv, ("Limit",), "Limit must be followed by its value"),
        (blsimpv, (1, 0, 1, 1, 1), "name must be text"),
        (blkimpv, ("Yield", 0), "Unknown option 'Yield'"),
    ],
)
def test_bad_options_are_named(function, options, message):
    with pytest.raises(InputError, match=message):
        function(*QUOTE, *options)
