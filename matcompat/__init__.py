"""MATLAB's Merton, Heston and Bates pricers, Black-Scholes and dates, under MATLAB's names.

`matcompat.nag` has NAG's Merton routines, and `matcompat.testing` compares results with MATLAB's.
The project is affiliated with neither MathWorks nor NAG.
"""

from matcompat.conventions.errors import AccuracyWarning, DateWarning, InputError
from matcompat.dates.matlab import (
    busdate,
    datemnth,
    datenum,
    datestr,
    datevec,
    days252bus,
    days360,
    days360e,
    days360isda,
    days360psa,
    days365,
    daysact,
    daysadd,
    daysdif,
    eomdate,
    eomday,
    holidays,
    isbusday,
    m2xdate,
    nyseclosures,
    to_datetime64,
    weekday,
    x2mdate,
    yeardays,
    yearfrac,
)
from matcompat.fininst import (
    optByBatesNI,
    optByHestonNI,
    optByMertonNI,
    optSensByBatesNI,
    optSensByHestonNI,
    optSensByMertonNI,
)

__version__ = "0.2.0"

__all__ = [
    "AccuracyWarning",
    "DateWarning",
    "InputError",
    "busdate",
    "datemnth",
    "datenum",
    "datestr",
    "datevec",
    "days252bus",
    "days360",
    "days360e",
    "days360isda",
    "days360psa",
    "days365",
    "daysact",
    "daysadd",
    "daysdif",
    "eomdate",
    "eomday",
    "holidays",
    "isbusday",
    "m2xdate",
    "nyseclosures",
    "optByBatesNI",
    "optByHestonNI",
    "optByMertonNI",
    "optSensByBatesNI",
    "optSensByHestonNI",
    "optSensByMertonNI",
    "to_datetime64",
    "weekday",
    "x2mdate",
    "yeardays",
    "yearfrac",
]
