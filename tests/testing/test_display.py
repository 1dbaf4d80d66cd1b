import numpy as np
import pytest
from numpy.testing import assert_array_equal

from matcompat import InputError
from matcompat.testing import parse_display

WRAPPED = """>> Delta = f(...)

Delta =

   1.0e-03 *

  Columns 1 through 2

    0.1000    0.2000
    0.4000         0

  Column 3

    0.3000
       NaN

>>
"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Delta = 0.5283", [[0.5283]]),
        ("Delta = 2\u00d71\r\n\r\n\u00a0 0.6727\r\n  -0.6013\r\n", [[0.6727], [-0.6013]]),
        ("s.x =\n  1x3 double\n -Inf NaN Inf", [[-np.inf, np.nan, np.inf]]),
        ("x =\n 7.368750000000000e+05\t-1e-3", [[736875, -0.001]]),
        ("x = 1\u00d72\n10^3 \u00d7\n 1.1000 0.0003", [[1100, 0.3]]),
        ("ans =\n  logical\n   1", [[1]]),
        ("ans =\n  single\n   0.5000", [[0.5]]),
        (WRAPPED, [[1e-4, 2e-4, 3e-4], [4e-4, 0, np.nan]]),
        ("x =\n     []", np.empty((0, 0))),
        ("x =\n  0\u00d73 empty double matrix", np.empty((0, 3))),
    ],
)
def test_what_matlab_prints(text, expected):
    assert_array_equal(parse_display(text), np.array(expected, dtype=float), strict=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 3\u00d71\n 1\n 2", "truncated"),
        ("x = 3\u00d71", "truncated"),
        ("1\n2\n\u22ee", "truncated"),
        ("1 2 ...", "truncated"),
        ("1 2\n3", "truncated"),
        ("Columns 1 through 2\n1 2", "truncated"),
        ("Columns 1 through 2\n1 2\nColumn 4\n4", "truncated"),
        ("1 2\nColumn 3\n3", "truncated"),
        (WRAPPED.replace("NaN", ""), "truncated"),
        ("x = 1\ny = 2", "Line 2.*one variable"),
        ("1.0 + 2.0i", "real numbers"),
        ("__import__('os')", "real numbers"),
        ("1 2\n1.0e+03 *\n3 4", "real numbers"),
        ("x =", "must hold numbers"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_display(text)
