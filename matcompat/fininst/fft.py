"""The method of the FFT pricers: its options, the call to `fourier`, and the check of its grid."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from matcompat.conventions.errors import AccuracyWarning, ArgumentError, index_of, warn
from matcompat.conventions.numeric import bounded_scalar, extremes, whole_scalar
from matcompat.conventions.words import choice
from matcompat.fininst.contracts import Book
from matcompat.fininst.descriptions import Method, Option, Settings
from matcompat.fourier import fft, valuation
from matcompat.fourier.frameworks import ONE_INTEGRAL, Range
from matcompat.fourier.legs import Integration
from matcompat.fourier.model import Model
from matcompat.numerics import Floats

MAX_NODES = 2**22

_COARSE = 1e-4  # of the spot
_ON_THE_EDGE = 1e-6  # of a grid step, so that StrikeOut's own ends are within the grid
_CHECK = Integration(Range(ONE_INTEGRAL, 0.0, math.inf), absolute=1e-8, relative=0.0)


def _evaluate(model: Model, book: Book, settings: Settings, names: Sequence[str]) -> Floats:
    size, step, contracts = settings["NumFFT"], settings["CharacteristicFcnStep"], book.contracts
    spacing = settings["LogStrikeStep"] or 2 * math.pi / (size * step)
    is_simpson = settings["Quadrature"] == "simpson"
    grid = fft.Grid(size, step, spacing, settings["DampingFactor"], is_simpson)
    _check_moment(model, grid.damping, extremes(contracts.years)[1])
    if book.whole_grid:
        return fft.value_on_grid(model, grid, contracts, names).reshape(len(names) + 1, -1)

    _check_strikes(grid, book)
    with_price = [*names, "price"] if "price" not in names else names
    outputs = fft.value_at_strikes(model, grid, contracts, with_price)
    (exact,), *_ = valuation.value(model, contracts, _CHECK, ["price"])
    if (np.abs(outputs[with_price.index("price")] - exact) > _COARSE * contracts.spot).any():
        # The text never changes, so that a calibration loop shows it once.
        warn(
            "This FFT grid is too coarse: a price is off the model's value by more than 1e-4 of "
            "the asset price. Use a smaller LogStrikeStep, with NumFFT * CharacteristicFcnStep "
            "large enough, or the NI function",
            AccuracyWarning,
        )
    return np.vstack([outputs[: len(names)], contracts.strike])


def _check_moment(model: Model, damping: float, longest: float) -> None:
    with np.errstate(all="ignore"):
        if longest > 0 and not model.log_moment(np.array([damping + 1]), longest)[0] < 700:
            rule = (
                "must be smaller: the moment of order DampingFactor + 1 does not exist, or "
                f"overflows, at a maturity of {longest:g} years"
            )
            raise ArgumentError("DampingFactor", rule, damping)


def _check_strikes(grid: fft.Grid, book: Book) -> None:
    places = grid.places(book.contracts)
    within = (places >= -_ON_THE_EDGE) & (places <= grid.size - 1 + _ON_THE_EDGE)
    if not within.all():
        row = int(np.argmin(within))
        with np.errstate(all="ignore"):
            ends = book.contracts.spot[row] * np.exp(grid.log_strikes(np.array([0, grid.size - 1])))
        rule = (
            f"must lie within the grid, from {ends[0]:.6g} to {ends[1]:.6g}, which a larger NumFFT "
            "or LogStrikeStep widens"
        )
        index = index_of(row, book.layout.shape)
        raise ArgumentError("Strike", rule, book.contracts.strike[row], index)


def _read_positive(name: str, value: Any) -> float:
    return bounded_scalar(name, value, 0, 1e6, strict=True)


FFT = Method(
    name="FFT",
    help=(
        "This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the "
        "defaults it can be far from the model's value, which the NI function gives. An empty "
        "`Strike` (``[]`` or None) returns the whole grid. With `nargout` one more than the "
        "outputs asked for, the strikes come last, as StrikeOut."
    ),
    evaluate=_evaluate,
    further_outputs=("StrikeOut",),
    grid_size=lambda settings: settings["NumFFT"],
    options=(
        Option(
            "NumFFT", 4096, "int, default 4096", f"The points of the grid, 2 to {MAX_NODES:,}.",
            lambda name, value: whole_scalar(name, value, 2, MAX_NODES),
        ),
        Option(
            "CharacteristicFcnStep", 0.01, "float, default 0.01",
            "The step of the sum over the characteristic function.", _read_positive,
        ),
        Option(
            "LogStrikeStep", None, "float, default 2 pi / (NumFFT * CharacteristicFcnStep)",
            "The grid's step. Any other value than the default means the fractional FFT.",
            _read_positive,
        ),
        Option(
            "DampingFactor", 1.5, "float, default 1.5",
            "Carr and Madan's alpha. The moment of order alpha + 1 must exist.", _read_positive,
        ),
        Option(
            "Quadrature", "simpson", "{'simpson', 'trapezoidal'}, default 'simpson'",
            "The sum's weights.",
            lambda name, value: choice(name, value, ("simpson", "trapezoidal")),
        ),
    ),
)  # fmt: skip
