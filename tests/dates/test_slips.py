import datetime as dt
import re

import pytest

from matcompat import DateWarning, InputError, datenum, datestr, datevec
from matcompat.dates.formats import NUMBERED_FORMATS
from matcompat.dates.slips import format_meant


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("yyyy-MM-dd HH:mm", "yyyy-mm-dd HH:MM"),
        ("dd-MMM-yyyy", "dd-mmm-yyyy"),
        ("YYYYMMDD", "yyyymmdd"),
        ("DDMMMYYYY", "ddmmmyyyy"),
        ("MM/yyyy", "mm/yyyy"),
        ("M/d/yyyy h:mm a", "mm/dd/yyyy HH:MM PM"),
        ("eeee, MMMM d, uuuu", "dddd, mmmm dd, yyyy"),
        ("HH:mm", "HH:MM"),
        ("mm:ss", "MM:SS"),
        ("HH:mm dd/MM/yyyy", "HH:MM dd/mm/yyyy"),
        ("yyyyMMddHHmmss", "yyyymmddHHMMSS"),
        ("yyyy-mm-dd hh:mm:ss", "yyyy-mm-dd HH:MM:SS"),
        ("yyyy-MM-dd HH:MM:SS", "yyyy-mm-dd HH:MM:SS"),
        ("yyyy-MM-dd'T'HH:mm:ss.SSS", "yyyy-mm-ddTHH:MM:SS.FFF"),
    ],
)
def test_datetimes_letters_get_a_warning_that_names_the_format_meant(written, meant):
    with pytest.warns(DateWarning) as caught:
        datestr(736875.6, written)
    assert str(caught[0].message).endswith(f"write {meant!r}")
    assert format_meant(meant) is None


@pytest.mark.parametrize(
    "date_format",
    [*NUMBERED_FORMATS.values(), "MM", "MM:SS", "DD:HH:MM:SS.FFF", "HH mm/dd", "HH:MM dd.mm",
     "HHhMM", "yyyymmddHHMM", "yyyy-mm-dd MM", "HHmmdd"],
)  # fmt: skip
def test_matlabs_own_letters_get_none(date_format):
    assert format_meant(date_format) is None


def test_the_result_is_matlabs_all_the_same():
    with pytest.warns(DateWarning, match="write 'yyyy-mm-dd HH:MM'"):
        assert datenum("2017-06-29 09:05", "yyyy-MM-dd HH:mm") == datenum(2017, 5, 29, 9, 6, 0)


@pytest.mark.parametrize(
    "codes",
    [
        "%Y-%m-%d",
        "%d/%m/%y %H:%M",
        "%d %b %Y",
        "%Y%m%dT%H%M%S",
        "%A, %B %d, %Y",
        "%F %T",
        "%I:%M%p",
    ],
)
def test_strftimes_codes_are_translated(codes):
    moment = dt.datetime(2017, 6, 29, 22, 5, 7)
    with pytest.warns(DateWarning, match="strftime's codes") as caught:
        datestr(moment, codes)
    meant = str(caught[0].message).rpartition("write ")[2].strip("'")
    assert datestr(moment, meant) == moment.strftime(codes)
    for function in (datenum, datevec):
        with pytest.raises(InputError, match=re.escape(f"write {meant!r}")):
            function(moment.strftime(codes), codes)


def test_a_code_without_an_equal_is_named_as_strftimes_too():
    with pytest.warns(DateWarning, match="strftime's codes.*letters such as"):
        datestr(736875, "%Y %j")


def test_a_percent_sign_may_be_a_separator():
    assert datestr(736875, "yyyy%mm%dd") == "2017%06%29"
    assert datenum("2017%06%29", "yyyy%mm%dd") == 736875
