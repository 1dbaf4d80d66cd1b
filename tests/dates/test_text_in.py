import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matcompat import DateWarning, InputError, datenum, datestr, datevec
from matcompat.dates import text_in


@pytest.mark.parametrize(
    "text",
    [
        "07-Sep-2002", "7-sep-02", "  7   SEPTEMBER  2002 ", "7\u00a0Sept\u00a02002",
        "7 Sept. 2002", "07Sep2002", "7\u2011Sep\u20112002", "Sep 7 2002", "September 7, 2002",
        "Sep.07,2002", "9/7/2002", "09-07-02", "2002-09-07", "2002/9/7", "2002-Sep-07",
        "\ufeff2002-09-07",
        "38-Aug-2002", "6-Sep-2002 24:00:00", "2002-09-07T00:00:00", "7-Sep-2002 12:00 AM",
    ],
)  # fmt: skip
def test_spellings_of_one_date(text):
    assert datenum(text) == dt.date(2002, 9, 7).toordinal() + 366


@pytest.mark.parametrize(
    ("arguments", "fields"),
    [
        (["16-Sep-1996, 6:00 pm"], [1996, 9, 16, 18, 0, 0]),
        (["16-Sep-1996 6pm"], [1996, 9, 16, 18, 0, 0]),
        (["2016-12-19T08:00:01.250Z"], [2016, 12, 19, 8, 0, 1.25]),
        (["2016-12-19 23:30:00-05:00"], [2016, 12, 19, 23, 30, 0]),
        (["2000-03-01 15:45:17.5"], [2000, 3, 1, 15, 45, 17.5]),
        (["17-May"], [2026, 5, 17, 0, 0, 0]),
        (["5/17"], [2026, 5, 17, 0, 0, 0]),
        (["Jun 2017"], [2017, 6, 1, 0, 0, 0]),
        (["12:45 PM"], [2026, 1, 1, 12, 45, 0]),
        (["1/2/75"], [2075, 1, 2, 0, 0, 0]),
        (["1/2/76"], [1976, 1, 2, 0, 0, 0]),
        (["1/2/75", 1900], [1975, 1, 2, 0, 0, 0]),
        (["1/2/75", 1800, "dd/mm/yy"], [1875, 2, 1, 0, 0, 0]),
        (["1/2/75", "dd/mm/yy", 1800], [1875, 2, 1, 0, 0, 0]),
        (["20170629", "yyyymmdd"], [2017, 6, 29, 0, 0, 0]),
        ([" thursday,  29 JUNE 2017", "dddd, dd mmm yyyy"], [2017, 6, 29, 0, 0, 0]),
        (["(29)*6", "(dd)*mm"], [2026, 6, 29, 0, 0, 0]),
    ],
)
def test_times_pivots_and_formats(arguments, fields):
    assert datevec(*arguments).tolist() == fields
    assert datenum(*arguments) == datenum(*fields)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([["01/07/2017", "01/07/2017", "13/07/2017"]], "'dd/mm/yyyy'; got '13/07/2017' at index 2"),
        (["29-06-17 10:30"], "'dd-mm-yy HH:MM'"),
        (["01.11.2014"], "ambiguous.*'dd.mm.yyyy' or 'mm.dd.yyyy'"),
        (["01.11.2014 01:00:00"], "'dd.mm.yyyy HH:MM:SS'"),
        (["20170629"], "'yyyymmdd'"),
        (["Jun-17"], "ambiguous"),
        (["2017-13-01"], "month from 1 to 12"),
        (["29-Juno-2017"], "English month name"),
        (["29-Jun-2017 13:00 PM"], "at most 12"),
        (["2017-02-30T10:00"], "ISO 8601"),
        (["tomorrow"], "must be a date"),
        (["2017"], "must be a date"),
        ([["29-Jun-2017", " "]], "must be a date.*at index 1"),
        (["1" * 10**6], "limit of 200 characters"),
        ([["29-Jun-2017", "01/07/2017"]], "one format.*'01/07/2017' at index 1"),
        (["13/07/2017", "mm/dd/yyyy"], "month from 1 to 12"),
        (["01/07/17", "dd/mm/yyyy"], "must match the format"),
        (["2017629", "yyyymmdd"], "must match the format"),
        (["2017-06-29", "yyyy-mm-mm"], "Format must have each field once"),
        (["Q1-17", "QQ-yy"], "Format must have date fields"),
        ([20170629, "yyyymmdd"], "must be text"),
    ],
)
def test_nothing_is_guessed(arguments, message):
    with pytest.raises(InputError, match=message):
        datenum(*arguments)


def test_a_format_with_minutes_for_the_month_warns():
    with pytest.warns(DateWarning, match="MM is the minute"):
        assert datevec("2017-06-29", "yyyy-MM-dd").tolist() == [2017, 1, 29, 0, 6, 0]


def test_each_distinct_text_is_read_once(monkeypatch):
    texts, read = [], text_in.read_unformatted
    monkeypatch.setattr(
        text_in, "read_unformatted", lambda text, pivot: texts.append(text) or read(text)
    )
    serials = datenum(np.tile(["1-Jan-2000", "2-Jan-2000"], 5000))
    assert serials.tolist() == [730486, 730487] * 5000
    assert len(texts) == 2


@given(
    st.datetimes(dt.datetime(1000, 1, 1)),
    st.sampled_from(["dd-mmm-yyyy HH:MM:SS", "yyyymmddTHHMMSS", "dddd mmmm dd yyyy,HH:MM:SS PM"]),
)
def test_text_round_trips(moment, date_format):
    serial = datenum(moment.replace(microsecond=0))
    assert datenum(datestr(serial, date_format), date_format) == serial
    assert datenum(datestr(serial)) == serial
    assert datestr(serial, 31) == f"{moment:%Y-%m-%d %H:%M:%S}"
