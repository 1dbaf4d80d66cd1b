import numpy as np
import pytest

from matcompat import InputError
from matcompat.testing import assert_matches

NAN, INF = np.nan, np.inf


@pytest.mark.parametrize(
    ("passes", "fails", "expected", "options"),
    [
        (1000.001, 1000.00101, 1000, {}),
        (9e-7, 1.1e-6, [[0]], {}),
        (1.1, 1.11, 1, {"atol": 0.101, "rtol": 0}),
        (0.67275, 0.672751, 0.6727, {"decimals": 4}),
        ([1, 2], [2, 1], [[1], [2]], {}),
        ([[1, 2]], [[1, 2], [1, 2]], [[1], [2]], {}),
        ([1, 1], 1, [1, 1], {}),
        (np.ones((2, 3)), np.ones((3, 2)), np.ones((2, 3)), {}),
        (np.ones((2, 2, 2)), np.ones(8), np.ones((2, 2, 2)), {}),
        ([], [1], np.empty((0, 0)), {}),
        (NAN, 1, NAN, {"atol": 1e300}),
        (1, NAN, 1, {}),
        (INF, 1e308, INF, {}),
        (-INF, INF, -INF, {"decimals": 0}),
        (True, False, 1, {}),
        (np.uint8(200), np.uint8(1), np.uint8(200), {}),
        (1234.54, 1234.56, "1.0e+03 *\n 1.2345", {}),
        ([4e-5, 1.5], [6e-5, 1.5], "0 1.5000", {}),
        ([1.23454e-9, 5], [1.23456e-9, 5], "1.2345e-09 5.0000e+00", {}),
        (736875, 736875.4, "ans = 736875", {}),
        (0.673, 0.679, "0.6727", {"decimals": 2}),
    ],
)
def test_what_matches_and_what_just_does_not(passes, fails, expected, options):
    assert_matches(passes, expected, **options)
    with pytest.raises(AssertionError):
        assert_matches(fails, expected, **options)


def test_a_failure_gives_the_count_and_the_worst_cell():
    message = r"2 of 4 values differ. The worst at index \(1, 0\): actual 3.5, expected 3.0"
    with pytest.raises(AssertionError, match=message):
        assert_matches([[1.1, 2], [3.5, 4]], [[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("actual", "options", "message"),
    [
        (1, {"atol": NAN}, "atol must be finite"),
        (1, {"rtol": -1}, "rtol must be at least 0"),
        (1, {"atol": 1, "decimals": 2}, "must not be combined"),
        (1 + 1j, {}, "actual must be a real number"),
        (None, {}, "actual must be a real number"),
    ],
)
def test_bad_input(actual, options, message):
    with pytest.raises(InputError, match=message):
        assert_matches(actual, 1, **options)
