import datetime as dt

import numpy as np
import pandas as pd
import pytest
from dateutil.relativedelta import relativedelta
from hypothesis import given
from hypothesis import strategies as st

from matcompat import (
    DateWarning,
    InputError,
    addtodate,
    datemnth,
    datenum,
    datestr,
    daysadd,
    eomdate,
    eomday,
)


@given(st.dates(dt.date(1900, 1, 1), dt.date(2100, 1, 1)), st.integers(-500, 500))
def test_months_move_as_in_dateutil(start, months):
    assert datemnth(start, months) == start + relativedelta(months=months)
    assert datemnth(start, months, 1) == start + relativedelta(months=months, day=1)
    assert datemnth(start, months, 2) == start + relativedelta(months=months, day=31)
    assert eomdate(start) == start.replace(day=int(eomday(start.year, start.month)))


@pytest.mark.parametrize(
    ("start", "result"),
    [
        (736875.75, 737058.0),
        (dt.datetime(2017, 6, 29, 18, tzinfo=dt.UTC), dt.datetime(2017, 12, 29, tzinfo=dt.UTC)),
        (pd.Timestamp("2017-06-29"), pd.Timestamp("2017-12-29")),
        (np.datetime64("2017-06-29"), np.datetime64("2017-12-29")),
        ([dt.date(2017, 6, 29), None], np.array(["2017-12-29", "NaT"], dtype="datetime64[D]")),
        (pd.to_datetime(["2017-06-29"]), np.array(["2017-12-29"], dtype="datetime64[ms]")),
        (pd.NaT, np.datetime64("NaT", "ms")),
    ],
)
def test_the_result_is_the_callers_kind_of_date(start, result):
    assert repr(datemnth(start, 6)) == repr(result)


def test_months_may_be_nearly_whole():
    assert datemnth(736875, 12 * (7 * (1 / 12)), [], None, []) == datemnth(736875, 7)
    with pytest.raises(InputError, match=r"Months must be a whole number.*1\.5 at index 1"):
        datemnth(736875, [1, 1.5])


def test_rows_stay_rows_except_in_daysadd():
    assert datemnth(736875, [[1, 2]]).shape == eomday(2017, [[1, 2]]).shape == (1, 2)
    assert daysadd(736875, [[1, 2], [3, 4]]).tolist() == [[736876], [736878], [736877], [736879]]


def test_daysadd_warns_where_no_date_has_the_count():
    with pytest.warns(DateWarning, match="exactly 29 days from 30-Jan-2017"):
        assert datestr(daysadd("30-Jan-2017", 29, 1)) == "01-Mar-2017"


def test_eomdate_forms():
    assert eomdate("10-Feb-2020") == datenum(2020, 2, 29)
    assert eomdate(2020, 2, "datetime") == np.datetime64("2020-02-29")
    assert eomdate(dt.date(2020, 2, 1), "datenum") == datenum(2020, 2, 29)
    with pytest.raises(InputError, match="Month must be a whole number from 1 to 12; got 13"):
        eomdate(2020, 13)


@given(
    st.datetimes(dt.datetime(1900, 1, 1), dt.datetime(2200, 1, 1)),
    st.integers(-900, 900),
    st.sampled_from(["year", "month", "day", "hour", "minute", "second", "millisecond"]),
)
def test_addtodate_agrees_with_dateutil(moment, count, unit):
    moment = moment.replace(microsecond=0)
    step = {"microseconds": 1000 * count} if unit == "millisecond" else {f"{unit}s": count}
    assert addtodate(moment, count, unit.title()) == moment + relativedelta(**step)


def test_addtodate_keeps_the_kind_and_loses_no_time():
    assert addtodate(dt.date(2020, 2, 29), 1, "year") == dt.date(2021, 2, 28)
    assert addtodate(dt.date(2020, 2, 29), 5, "hour") == dt.datetime(2020, 2, 29, 5)
    assert addtodate(np.datetime64("2020-02-29"), 5, "hour") == np.datetime64("2020-02-29T05")
    assert np.isnan(addtodate([736875, np.nan], [np.nan, 1], "month")).all()
    with pytest.raises(InputError, match="N must be a whole number"):
        addtodate(736875, 1.5, "day")
    with pytest.raises(InputError, match=r"N must stay within the limit.*at index 1"):
        addtodate(736875, [1, 1e6], "year")
    with pytest.raises(InputError, match="did you mean 'month'"):
        addtodate(736875, 1, "months")
