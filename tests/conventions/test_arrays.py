import pickle

import numpy as np
import pytest

from matcompat import InputError
from matcompat.conventions.arrays import as_array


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
