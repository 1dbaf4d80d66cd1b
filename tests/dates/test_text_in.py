import datetime as dt
import re
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matcompat import DateWarning, InputError, datenum, datestr, datevec, weekday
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
        (["29/06/2017", "DD/mm/yy"], [2017, 6, 29, 0, 0, 0]),
        (["29062017", "ddmmyy"], [2017, 6, 29, 0, 0, 0]),
        (["170629", "yymmdd"], [2017, 6, 29, 0, 0, 0]),
        (["2017-06-29 10:30:00", "yyyy-mm"], [2017, 6, 1, 0, 0, 0]),
        (["2017q3", "yyyyqq"], [2017, 7, 1, 0, 0, 0]),
        (["92704", "HHMMSS"], [2026, 1, 1, 9, 27, 4]),
        (["596:30:18", "HH:MM:SS"], [2026, 1, 25, 20, 30, 18]),
        (["596:30:18"], [2026, 1, 25, 20, 30, 18]),
        (["2h05 pm", "HHhMM am"], [2026, 1, 1, 14, 5, 0]),
        (["10:00:01.9999Z", "hh:MM:ss.fff"], [2026, 1, 1, 10, 0, 1.999]),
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
        (["J-17", "m-yy"], "Format must have date fields"),
        (["Q12-2017", "QQ"], "must match the format"),
        (["20170629", "yyyymm"], "must match the format"),
        (["2017-06-291", "yyyy-mm-dd"], "must match the format"),
        (["1/2/017", "dd/mm/yy"], "must match the format"),
        (["092704123", "HHMMSS"], "must match the format"),
        (["29/Jun/2017:10:30"], "must be a date"),
        (["29-Jun-2017", "dd-MMM-yyyy"], "MM is the minute.*'dd-mmm-yyyy'"),
        (["2017-06-29 09:45", "yyyy-MM-dd HH:mm"], "MM is the minute.*'yyyy-mm-dd HH:MM'"),
        (["2017-06-29 09:45", "yyyy-MM-dd HH:MM"], "each field once.*'yyyy-mm-dd HH:MM'"),
        ([20170629, "yyyymmdd"], "must be text"),
    ],
)
def test_nothing_is_guessed(arguments, message):
    with pytest.raises(InputError, match=message):
        datenum(*arguments)


def test_a_format_with_minutes_for_the_month_warns():
    with pytest.warns(DateWarning, match="MM is the minute"):
        assert datevec("2017-06-29", "yyyy-MM-dd").tolist() == [2017, 1, 29, 0, 6, 0]


def test_a_dropped_pm_warns():
    with pytest.warns(DateWarning, match="'6/29/2017 6:00 PM' has an AM or PM"):
        assert datevec("6/29/2017 6:00 PM", "mm/dd/yyyy HH:MM")[3] == 6


LAYOUTS = [
    f"{date}{time}"
    for date in ("%d/%m/%Y", "%d.%m.%y", "%d-%m-%Y", "%d/%m", "%Y%m%d", "%d%m%Y", "%b-%y", "%b%d")
    for time in ("", " %H:%M", ", %I:%M %p", " %I%p", "/%H:%M:%S", " %H:%M:%S.%f", "%H%M%S")
]
FORMATS = [None, "yyyy-MM-dd", "dd/MM/yyyy HH:mm", "dd/MM/yyyy HH:MM", "YYYYMMDD", "d/M/yyyy"]


def advice_for(written, function, date_format):
    texts = [moment.strftime(layout) for moment, layout in written]
    arguments = [date_format] if date_format and function is not weekday else []
    message = ""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DateWarning)
        try:
            function(texts, *arguments)
        except InputError as error:
            message = str(error).rpartition("; got")[0]
    return texts, re.findall("'(.*?)'", message.partition("needs datenum with the format")[2])


def test_any_advice_works_when_followed():
    followed = []

    @settings(max_examples=500)
    @given(
        st.lists(
            st.tuples(st.datetimes(dt.datetime(1900, 1, 1)), st.sampled_from(LAYOUTS)),
            min_size=1,
            max_size=2,
        ),
        st.sampled_from([datenum, datevec, datestr, weekday]),
        st.sampled_from([None] * 5 + FORMATS),
    )
    def follow(written, function, date_format):
        texts, formats = advice_for(written, function, date_format)
        for advised in formats:
            serials = datenum(texts, advised)
            assert np.isfinite(serials).all()
            assert np.size(serials) == len(texts)
            followed.append(advised)

    follow()
    assert len(set(followed)) > 10  # so that new wording cannot leave this test with nothing to do


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("29/06/2017", "29-Jun-2017"),
        ("16/08/2011 07:47:15.681530", "16-Aug-2011 07:47:15"),
        ("29.6.17, 6pm", "29-Jun-2017 18:00:00"),
        ("29062017", "29-Jun-2017"),
        ("Q3 2017", "01-Jul-2017"),
    ],
)
def test_the_advice_of_datestr_gives_the_date_meant(text, expected):
    with pytest.raises(InputError, match="needs datenum with the format") as caught:
        datestr(text, "dd/mm/yyyy")
    (advised,) = re.findall("format '(.*?)'", str(caught.value))
    assert datestr(datenum(text, advised)) == expected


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
