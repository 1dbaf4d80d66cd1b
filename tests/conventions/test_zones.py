import datetime as dt
import subprocess
import sys
import zoneinfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from matcompat import datenum, isbusday
from matcompat.conventions.zones import wall_clock
from tests.support import ROOT, price

TOKYO = dt.datetime(2017, 6, 29, tzinfo=zoneinfo.ZoneInfo("Asia/Tokyo"))


def arrow(values, unit="us", zone="Asia/Tokyo"):
    return pa.array(values, pa.timestamp(unit, zone))


CONTAINERS = {
    "polars": pl.Series,
    "polars in ns": lambda values: pl.Series(values).dt.cast_time_unit("ns"),
    "polars table": lambda values: pl.DataFrame({"when": values}),
    "pyarrow": arrow,
    "pyarrow with an offset": lambda values: arrow(values, "s", "+09:00"),
    "pyarrow chunks": lambda values: pa.chunked_array([arrow(values, "ns")]),
    "pyarrow dictionary": lambda values: arrow(values).dictionary_encode(),
    "pyarrow table": lambda values: pa.table({"when": arrow(values)}),
    "pyarrow scalars": lambda values: list(arrow(values)),
    "pandas": pd.Series,
    "pandas on pyarrow": lambda values: pd.Series(pd.arrays.ArrowExtensionArray(arrow(values))),
    "pandas index on pyarrow": lambda values: pd.Index(
        pd.arrays.ArrowExtensionArray(arrow(values))
    ),
    "pandas array on pyarrow": lambda values: pd.arrays.ArrowExtensionArray(arrow(values)),
    "pandas table on pyarrow": lambda values: pa.table({"when": arrow(values)}).to_pandas(
        types_mapper=pd.ArrowDtype
    ),
    "pandas index": pd.DatetimeIndex,
    "pandas table": lambda values: pd.DataFrame({"when": values}),
    "pandas categories": pd.Categorical,
    "a list of columns": lambda values: [pl.Series(values)],
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_every_container_is_read_by_its_wall_clock(name):
    make = CONTAINERS[name]
    assert_array_equal(np.ravel(datenum(make([TOKYO, None]))), [736875, np.nan])
    assert np.ravel(price(Settle=make([TOKYO]))).tolist() == [price()]
    assert not isbusday("29-Jun-2017", make([TOKYO]))


@pytest.mark.parametrize("zone", ["America/New_York", "Australia/Lord_Howe", "Africa/Monrovia"])
def test_offsets_change_at_the_right_second(zone):
    seconds = np.concatenate([np.arange(-2e9, 2e9, 987_653), 1489302000 + np.arange(-2, 3)])
    utc = seconds.astype(np.int64).astype("datetime64[s]")
    rules = zoneinfo.ZoneInfo(zone)
    moments = (moment.replace(tzinfo=dt.UTC).astimezone(rules) for moment in utc.tolist())
    assert wall_clock("x", utc, zone).tolist() == [m.replace(tzinfo=None) for m in moments]


def test_a_columns_library_is_not_imported():
    code = (
        "import sys, polars, matcompat;"
        "matcompat.datenum(polars.Series([0]).cast(polars.Datetime('ms', 'Asia/Tokyo')));"
        "print('pandas' in sys.modules, 'pyarrow' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).split() == [b"False"] * 2
