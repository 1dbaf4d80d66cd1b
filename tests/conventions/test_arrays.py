import pickle

import matio
import numpy as np
import pandas as pd
import pytest
import scipy.io

from matcompat import InputError, datenum
from matcompat.conventions.arrays import as_array
from tests.support import price


def cell(*items):
    return np.fromiter(items, dtype=object)


def test_nested_cells_are_opened():
    assert as_array("x", cell(np.array([[1.0]]), cell(np.array(["a"])))).tolist() == [1.0, "a"]
    assert as_array("x", cell(np.array([[1.0, 2.0]]))).tolist() == [[1.0, 2.0]]
    assert as_array("x", [np.ones((1, 1))] * 3).shape == (3, 1)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([[1, 2], [3]], "rows of one length"),
        (np.ones((2, 2, 2)), r"two dimensions; got \(2, 2, 2\)"),
        (cell(1, np.ones(2)), "one value in each cell.*at index 1"),
        (np.ma.array([1, 2], mask=[0, 1]), "no masked elements.*at index 1"),
        (np.broadcast_to(1.0, 10**11), "limit of 100,000,000 cells"),
    ],
)
def test_refusals_name_the_argument_and_survive_pickling(value, message):
    with pytest.raises(InputError, match=f"^x .*{message}") as caught:
        as_array("x", value)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


FAR, FINE = np.datetime64("2300-01-01"), np.datetime64("2017-06-29T12", "ns")


@pytest.mark.parametrize(
    "dates",
    [
        [FAR, FINE],
        [[FAR], [FINE]],
        (np.array([FAR]), np.array([FINE])),
        [np.array(FAR), np.array(FINE)],
        [FAR, pd.Timestamp(FINE)],
        [840059, FINE],
        ["1-Jan-2300", np.array([FINE])],
        [[FAR], ["29-Jun-2017 12:00"]],
    ],
)
def test_a_list_of_mixed_units_does_not_wrap(dates):
    assert np.ravel(datenum(dates)).tolist() == [840059, 736875.5]


@pytest.mark.parametrize(
    "dates",
    [
        [736875, pd.NA],
        ["29-Jun-2017", pd.NA],
        pd.Series([736875, None], dtype="Int64"),
        pd.Series(["29-Jun-2017", None], dtype="string"),
    ],
)
def test_pandas_na_is_a_missing_date(dates):
    assert np.isnan(datenum(dates)).tolist() == [False, True]
    assert np.isnan(datenum(pd.NA))
    with pytest.raises(InputError, match=r"Settle must be a date, not NaN or NaT.*at index 1"):
        price(Settle=dates)


def test_an_undecoded_matlab_object_names_the_reader(tmp_path):
    matio.save_to_mat(tmp_path / "d.mat", {"s": {"d": np.array([FINE])}}, version="v7")
    opaque = scipy.io.loadmat(tmp_path / "d.mat")["s"]["d"]
    for value in (opaque, opaque[0, 0], [opaque[0, 0]], np.asarray(opaque[0, 0])):
        with pytest.raises(InputError, match=r"^Date .*matcompat.testing.load.{0,40}$"):
            datenum(value)
