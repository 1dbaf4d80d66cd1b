"""Elementary functions of complex arrays.

NumPy vectorises its real functions, but evaluates the complex ones, and the sine and cosine, an
element at a time. So for all but short arrays these are built from the real ones.
"""

import numpy as np
import scipy.special

from matcompat.numerics import Complexes, Floats

_SHORT = 256


def cos_and_sin(angles: Floats) -> tuple[Floats, Floats]:
    """Return the cosines and sines, from the tangents of the half angles."""
    tangent = np.tan(angles * 0.5)
    one_plus_cosine = 2 / (1 + tangent * tangent)
    return one_plus_cosine - 1, one_plus_cosine * tangent


def exp(z: Complexes) -> Complexes:
    """Return e^z."""
    if z.size < 2 * _SHORT:
        return np.exp(z)
    modulus, (cosine, sine) = np.exp(z.real + 0.0), cos_and_sin(z.imag)
    return from_parts(modulus * cosine, modulus * sine)


def expm1(z: Complexes) -> Complexes:
    """Return e^z - 1, without cancelling."""
    if z.size < _SHORT:
        return np.expm1(z)
    growth, tangent = np.expm1(z.real + 0.0), np.tan(z.imag * 0.5)
    sine_part = (2 + 2 * growth) * tangent / (1 + tangent * tangent)
    return from_parts(growth - sine_part * tangent, sine_part)


def log1p(z: Complexes) -> Complexes:
    """Return ln(1 + z), without cancelling at small z as NumPy's complex log1p does."""
    if z.size < _SHORT:
        return np.asarray(scipy.special.log1p(z))
    x, y = z.real + 0.0, z.imag + 0.0
    return from_parts(0.5 * np.log1p(x * (2 + x) + y * y), np.arctan2(y, 1 + x))


def from_parts(real: Floats, imaginary: Floats) -> Complexes:
    """Return real + i imaginary."""
    result = np.empty(real.shape, dtype=np.complex128)
    result.real, result.imag = real, imaginary
    return result
