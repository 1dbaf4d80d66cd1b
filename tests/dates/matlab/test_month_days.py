import calendar
import itertools

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from matcompat import (
    InputError,
    datenum,
    fbusdate,
    isbusday,
    lbusdate,
    lweekdate,
    nweekdate,
    thirdwednesday,
)


def test_weekdays_are_those_on_a_wall_calendar():
    wall = calendar.Calendar(calendar.SUNDAY)
    for month, weekday, same in itertools.product(range(1, 13), range(1, 8), range(8)):
        weeks = wall.monthdayscalendar(2020, month)
        days = [
            week[weekday - 1]
            for week in weeks
            if week[weekday - 1] and (not same or week[same - 1])
        ]
        serials = [datenum(2020, month, 0) + day for day in days]
        assert nweekdate(range(1, 6), weekday, 2020, month, same).tolist() == [*serials, 0, 0][:5]
        assert lweekdate(weekday, 2020, month, same) == serials[-1]


@pytest.mark.parametrize("options", [(), ([], [0, 0, 0, 0, 0, 1, 1]), (datenum(2017, 6, [1, 30]),)])
def test_first_and_last_business_days(options):
    days = np.arange(datenum(2017, 1, 1), datenum(2018, 1, 1))
    by_month = np.split(days, (datenum(2017, range(2, 13), 1) - days[0]).astype(int))
    open_days = [month[isbusday(month, *options)] for month in by_month]
    assert_array_equal(fbusdate(2017, range(1, 13), *options), [month[0] for month in open_days])
    assert_array_equal(lbusdate(2017, range(1, 13), *options), [month[-1] for month in open_days])


def test_kinds_shapes_and_gaps():
    assert nweekdate(1, 6, 2021, 6, "datetime") == np.datetime64("2021-06-04")
    assert fbusdate(2021, 6, OutputType="datetime") == np.datetime64("2021-06-01")
    assert np.isnat(nweekdate(5, 6, 2021, 6, 0, "datetime"))
    begin, end = thirdwednesday([[3, np.nan]], 2021, "datetime", nargout=2)
    assert (begin.shape, end[0, 0]) == ((1, 2), np.datetime64("2021-06-17"))
    assert np.isnat(end[0, 1])
    assert np.isnan(lbusdate(np.nan, 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: thirdwednesday(2021, 6), "Month must be a whole number from 1 to 12; got 2021"),
        (lambda: nweekdate(6, 1, 2021, 6), "n must be a whole number from 1 to 5"),
        (lambda: lweekdate(0, 2021, 6), "Weekday must"),
        (lambda: lweekdate(1, 2021, 6, 8), "Same must"),
        (lambda: lbusdate(2021, 6, [], [], "date"), "OutputType must"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
