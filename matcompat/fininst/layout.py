"""The arguments that MATLAB's option pricers share, whatever their model."""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

from matcompat.conventions.arrays import check_cells
from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.numeric import real_array
from matcompat.conventions.shapes import Shape, column_shape, common_length, is_matrix, spread


class Layout(NamedTuple):
    """Where the contracts of one call lie in its outputs."""

    shape: Shape
    expanded: bool

    def flatten(self, vector: NDArray[Any]) -> NDArray[Any]:
        """Return an argument that runs across the columns, with a value for each contract."""
        if self.expanded and vector.size != 1:
            return vector.reshape(1, vector.size).repeat(self.shape[0], axis=0).ravel()
        return spread(vector, math.prod(self.shape))

    def flatten_strikes(self, strikes: NDArray[Any]) -> NDArray[Any]:
        """Return the strikes, which run down the rows, with a value for each contract."""
        if self.expanded and not is_matrix(strikes):
            return strikes.ravel().repeat(self.shape[1])
        return spread(strikes, math.prod(self.shape))


def lay_out(vectors: dict[str, NDArray[Any]], strikes: NDArray[Any], expand: bool) -> Layout:
    """Pair the strikes with the other arguments, or with `expand` cross them."""
    if not expand:
        if is_matrix(strikes):
            rule = "must have the shape of a scalar or vector, unless ExpandOutput is true"
            raise ArgumentError("Strike", rule, strikes.shape)
        length = common_length({**vectors, "Strike": strikes})
        return Layout(column_shape(length, strikes, *vectors.values()), expanded=False)
    columns = common_length(vectors)
    shape = strikes.shape if is_matrix(strikes) else (strikes.size, columns)
    if columns not in (1, shape[1]):
        rule = f"must have a shape with {columns} columns, the length of {', '.join(vectors)}"
        raise ArgumentError("Strike", rule, strikes.shape)
    check_cells(f"The {shape[0]} by {shape[1]} result of ExpandOutput", shape[0] * shape[1])
    return Layout(shape, expanded=True)


def read_range(name: str, value: Any) -> tuple[float, float]:
    """Return the two ends of a range of integration."""
    ends = real_array(name, value).ravel()[:3].tolist()
    if len(ends) != 2 or not 0 <= ends[0] < ends[1]:
        raise ArgumentError(name, "must be [lower, upper] with 0 <= lower < upper", value)
    return ends[0], ends[1]
