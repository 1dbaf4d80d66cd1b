import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matcompat import InputError, wrkdydif


@given(st.dates(dt.date(1900, 1, 1), dt.date(2100, 1, 1)), st.integers(1, 400), st.integers(0, 9))
def test_wrkdydif_counts_weekdays_at_both_ends(start, days, holidays):
    period = [start + dt.timedelta(offset) for offset in range(days + 1)]
    expected = sum(date.weekday() < 5 for date in period) - holidays
    both_ways = wrkdydif([start, period[-1]], [period[-1], start], holidays)
    assert both_ways.tolist() == [expected, -expected]


def test_wrkdydif_gives_the_count_that_a_public_scripts_prices_need():
    assert wrkdydif("24-Mar-2025", "june 20 2025") == 65


def test_wrkdydif_ignores_the_time_of_day_and_passes_nan():
    thursday = 736875
    counts = wrkdydif(
        [thursday + 0.9, thursday + 2, np.nan], [thursday, thursday + 2, thursday], []
    )
    np.testing.assert_array_equal(counts, [1, 0, np.nan])


@pytest.mark.parametrize("holidays", [736880, "4-Jul-2017", -1, 0.5])
def test_wrkdydif_takes_a_count_of_holidays_not_their_dates(holidays):
    with pytest.raises(InputError, match="Holidays must"):
        wrkdydif(736875, 736900, holidays)
