"""The same operations for Python floats and for arrays, so that a formula is written once.

NumPy takes about a microsecond for each operation on arrays, however small they are. Floats are
some twenty times quicker, and give the same bits, since both use NumPy's and SciPy's functions.
On floats an overflow or a division by zero raises, so a caller must be able to fall back on arrays.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special
from scipy.special import cython_special

_Function = Callable[..., Any]


class OnArrays:
    """Element-wise functions, under NumPy's and SciPy's names."""

    exp: _Function = np.exp
    log: _Function = np.log
    log1p: _Function = np.log1p
    sqrt: _Function = np.sqrt
    erfcx: _Function = special.erfcx
    ndtr: _Function = special.ndtr
    ndtri_exp: _Function = special.ndtri_exp
    minimum: _Function = np.minimum
    maximum: _Function = np.maximum
    where: _Function = np.where

    @staticmethod
    def patch(values: Any, condition: Any, formula: _Function, *arguments: Any) -> Any:
        """Return the values, but ``formula(*arguments)`` where the condition holds.

        The formula is evaluated only there, and an array of values is written to.
        """
        count = np.count_nonzero(condition)
        if count == condition.size:
            return formula(*arguments) if count else values
        if count:
            rows = condition.nonzero()
            values[rows] = formula(*[argument[rows] for argument in arguments])
        return values


class OnFloats(OnArrays):
    """The same for floats. Where NumPy would warn, `math` answers or raises instead."""

    sqrt = math.sqrt
    erfcx = cython_special.erfcx["double"]  # type: ignore[index]
    ndtr = cython_special.ndtr["double"]  # type: ignore[index]
    ndtri_exp = cython_special.ndtri_exp
    exp = staticmethod(lambda x: float(np.exp(x)) if x and -700 < x < 700 else math.exp(x))
    log = staticmethod(lambda x: float(np.log(x)) if x > 0 else math.log(x))
    log1p = staticmethod(lambda x: float(np.log1p(x)) if x > 1e-300 else math.log1p(x))
    minimum = staticmethod(lambda a, b: b if b < a else a)  # only a NaN that comes first is kept
    maximum = staticmethod(lambda a, b: b if b > a else a)
    where = staticmethod(lambda condition, a, b: a if condition else b)

    @staticmethod
    def patch(values: Any, condition: Any, formula: _Function, *arguments: Any) -> Any:
        """Return the value, or ``formula(*arguments)`` if the condition holds."""
        return formula(*arguments) if condition else values


def operations_for(values: Any) -> type[OnArrays]:
    """Return the operations that suit a Python float, or anything else."""
    return OnFloats if type(values) is float else OnArrays
