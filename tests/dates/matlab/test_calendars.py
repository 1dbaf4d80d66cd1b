import collections
import datetime as dt

import holidays as calendars
import pytest

from matcompat import busdate, busdays, datenum, days252bus, fbusdate, holidays, isbusday

COLUMBUS, GOOD_FRIDAY = dt.date(2017, 10, 9), dt.date(2017, 4, 14)  # the NYSE closes on the second


class AnswersOnly:
    def __contains__(self, day):
        return day == COLUMBUS


@pytest.mark.parametrize(
    "make",
    [
        lambda: {COLUMBUS},
        lambda: frozenset(["9-Oct-2017"]),
        lambda: {COLUMBUS: "Columbus Day"},
        lambda: {"Columbus Day": COLUMBUS}.values(),
        lambda: collections.OrderedDict.fromkeys([COLUMBUS]).keys(),
        lambda: collections.deque([COLUMBUS]),
        lambda: (day for day in [COLUMBUS]),
        lambda: calendars.US(years=2017),
        lambda: calendars.US(years=2001),
        calendars.US,
        AnswersOnly,
    ],
)
def test_any_collection_replaces_the_default(make):
    assert isbusday([COLUMBUS, GOOD_FRIDAY], make()).tolist() == [False, True]
    assert busdate(dt.date(2017, 10, 6), 1, make()) == dt.date(2017, 10, 10)
    assert days252bus("6-Oct-2017", "10-Oct-2017", make()) == 1
    assert len(busdays("6-Oct-2017", "10-Oct-2017", 1, make())) == 2
    assert datenum(holidays("1-Oct-2017", "31-Oct-2017", make())).tolist() == [datenum(COLUMBUS)]


def test_a_lazy_calendar_is_asked_beyond_the_year_and_left_as_it_was():
    lazy = calendars.US()
    assert busdate(dt.date(2018, 12, 31), 1, lazy) == dt.date(2019, 1, 2)
    assert fbusdate(2019, 1, lazy) == datenum(2019, 1, 2)
    assert len(holidays(None, None, lazy)) > 1000
    assert not lazy
    assert len(holidays(None, None, calendars.US(years=2017))) == len(calendars.US(years=2017))


def test_an_empty_set_is_matlabs_empty():
    assert not isbusday(GOOD_FRIDAY, set())
