"""A loop's call, on floats, is the array call."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import matcompat
from matcompat import InputError, blkimpv, blsimpv, blsprice
from matcompat.finance import values
from matcompat.models import black

EDGES = st.sampled_from([0, -0.0, -1, 1e-320, 1e-150, 1e-9, 400, 1e99, 1e200, math.inf, math.nan])
KINDS = st.sampled_from([float, np.float64])


def argument(low, high):
    ordinary = st.floats(low, high)
    return st.one_of(
        ordinary, ordinary, ordinary, st.integers(math.ceil(low), math.ceil(high)), EDGES
    )


MARKET = argument(1, 200), argument(1, 200), argument(-0.1, 0.2), argument(0, 30)


def outcome(function, *arguments, **options):
    try:
        return np.ravel(function(*arguments, **options))
    except InputError as error:
        return str(error).replace(" at index 0", "")


@pytest.mark.parametrize("name", values.OUTPUT_NAMES)
@given(st.tuples(*MARKET, argument(0, 3), argument(-0.1, 0.1)), KINDS)
@settings(max_examples=120)
def test_values(name, arguments, kind):
    function, count = getattr(matcompat, name), len(values.OUTPUT_NAMES[name])
    first, *rest = arguments[: 5 if name == "blkprice" else 6]
    one = outcome(function, kind(first), *rest, nargout=count)
    assert_array_equal(one, outcome(function, [first], *rest, nargout=count), strict=True)


@pytest.mark.parametrize("function", [blsimpv, blkimpv])
@given(st.tuples(*MARKET, argument(0, 100)), KINDS, st.sampled_from(["call", ["Put"], True, 0]))
@settings(max_examples=200)
def test_implied_volatilities(function, arguments, kind, option_class):
    first, *rest = arguments
    one = outcome(function, kind(first), *rest, 2, Class=option_class)
    assert_array_equal(one, outcome(function, [first], *rest, 2, Class=option_class), strict=True)


def test_every_branch_of_the_solver_gives_the_arrays_bits():
    random = np.random.default_rng(0)
    sigma = 10 ** random.uniform(-5, 1, 500)
    strike = 100 * np.exp(sigma * random.normal(size=500) * 3)
    quotes = blsprice(100, strike, 0.01, 1, sigma)
    looped = [blsimpv(100, own, 0.01, 1, quote) for own, quote in zip(strike, quotes, strict=True)]
    assert_array_equal(looped, blsimpv(100, strike, 0.01, 1, quotes))


def test_a_loop_builds_no_array(monkeypatch):
    monkeypatch.delattr(values, "read_market")
    monkeypatch.delattr("matcompat.finance.implied.read_market")
    assert black.Black(100.0, 95.0, 0.1, 0.25, 0.0, 0.5).value(1) == blsprice(
        100, 95, 0.1, 0.25, 0.5
    )
    for name in values.OUTPUT_NAMES:
        assert type(getattr(matcompat, name)(np.float64(100), np.int64(95), 0.1, 1, 0.5)) is float
    assert type(blsimpv(100, 95, 0.075, 0.25, np.float64(10), [], 0.01, [], ["put"])) is float
