import numpy as np
import pytest

from matcompat import InputError
from matcompat.conventions.shapes import pair_up


@pytest.mark.parametrize(
    ("first", "second", "result"),
    [
        ((), (), ()),
        ((), (1,), (1,)),
        ((1, 1), (3,), (3, 1)),
        ((3,), (1, 3), (1, 3)),
        ((3, 1), (1, 3), (3, 1)),
        ((), (2, 3), (2, 3)),
        ((0,), (), (0,)),
    ],
)
def test_result_shapes(first, second, result):
    flat, shape = pair_up(a=np.ones(first), b=np.ones(second))
    assert shape == result
    assert [array.shape for array in flat] == [(np.prod(result),)] * 2


@pytest.mark.parametrize(("first", "second"), [((2,), (3,)), ((2, 3), (3, 2)), ((3,), (2, 3))])
def test_nothing_else_expands(first, second):
    with pytest.raises(InputError, match="a and b must"):
        pair_up(a=np.ones(first), b=np.ones(second))
