import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matcompat import InputError, datenum, day, month, year


@given(st.lists(st.dates(), min_size=1, max_size=5))
def test_fields_are_pythons(dates):
    serials = np.array([date.toordinal() + 366.75 for date in dates])
    for function in (year, month, day):
        expected = [getattr(date, function.__name__) for date in dates]
        assert function(dates).tolist() == function(serials).tolist() == expected


@pytest.mark.parametrize(
    "date", [736875, "29-Jun-2017", dt.datetime(2017, 6, 29, 18), pd.Timestamp("2017-06-29")]
)
def test_one_date_gives_a_float(date):
    fields = year(date), month(date), day(date)
    assert fields == (2017, 6, 29)
    assert {type(field) for field in fields} == {float}


def test_the_shape_is_kept_and_nan_passes():
    serials = np.array([[datenum(2017, 6, 29), np.nan, 1], [2017, 6, 29]])  # not date vectors
    np.testing.assert_array_equal(year(serials), [[2017, np.nan, 0], [5, 0, 0]])
    assert month([]).shape == (0,)


def test_yyyymmdd_is_refused():
    with pytest.raises(InputError, match="not yyyymmdd"):
        year(20170629)
