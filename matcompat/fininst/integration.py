"""Numerical integration, the method of the NI pricers: its options, and the call to `fourier`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from matcompat.conventions.errors import AccuracyWarning, ArgumentError, warn
from matcompat.conventions.numeric import bounded_scalar, real_array
from matcompat.conventions.words import choice
from matcompat.fininst.contracts import Book
from matcompat.fininst.descriptions import Method, Option, Settings
from matcompat.fourier import valuation
from matcompat.fourier.frameworks import ONE_INTEGRAL, TWO_PROBABILITIES, Framework, Range
from matcompat.fourier.legs import Integration
from matcompat.fourier.model import Model
from matcompat.numerics import Floats

_FRAMEWORKS: dict[str, Framework] = {"heston1993": TWO_PROBABILITIES, "lewis2001": ONE_INTEGRAL}
_OF_EITHER_SIGN = ("delta", "rho", "theta")
_DEFAULT_RANGE = (1e-9, math.inf)
_MUCH = 1e-4  # of the asset price or strike


def _read_tolerance(name: str, value: Any) -> float:
    return bounded_scalar(name, value, 0)


def _read_range(name: str, value: Any) -> list[float]:
    ends: list[float] = real_array(name, value).ravel()[:3].tolist()
    if len(ends) != 2 or not 0 <= ends[0] < ends[1]:
        raise ArgumentError(name, "must be [lower, upper] with 0 <= lower < upper", value)
    return ends


def _evaluate(model: Model, book: Book, settings: Settings, names: Sequence[str]) -> Floats:
    span = Range(_FRAMEWORKS[settings["Framework"]], *settings["IntegrationRange"])
    integration = Integration(span, settings["AbsTol"], settings["RelTol"])
    outputs, shortfall, left_out = valuation.value(model, book.contracts, integration, names)
    if shortfall.options:
        warn(
            f"The tolerances AbsTol {integration.absolute:g} and RelTol {integration.relative:g} "
            f"were not reached for {shortfall.options} of {outputs.shape[1]} contracts; the "
            f"largest error estimate is {shortfall.error:.1e} of the asset price or strike",
            AccuracyWarning,
        )
    if left_out > _MUCH and (span.lower, span.upper) == _DEFAULT_RANGE:
        # The text never changes, so that a calibration loop shows it once.
        warn(
            "The default IntegrationRange starts at 1e-9, and under these parameters that moves a "
            "result by more than 1e-4 of the asset price or strike. IntegrationRange [0, inf] "
            "gives the model's value",
            AccuracyWarning,
        )
    # Only an integral that runs to infinity stands for a value that cannot be negative.
    if span.upper == math.inf:
        for row, name in enumerate(names):
            if name not in _OF_EITHER_SIGN:
                np.maximum(outputs[row], 0.0, out=outputs[row])
    return outputs


INTEGRATION = Method(
    name="NI",
    help="The method is numerical integration of the characteristic function.",
    evaluate=_evaluate,
    options=(
        Option(
            "AbsTol", 1e-10, "float, default 1e-10",
            "Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger "
            "of the discounted asset price and strike.",
            _read_tolerance,
        ),
        Option("RelTol", 1e-6, "float, default 1e-6", "See `AbsTol`.", _read_tolerance),
        Option(
            "IntegrationRange", _DEFAULT_RANGE, "two floats, default [1e-9, inf]",
            "Taken literally. ``[0, inf]`` gives the model's exact value.", _read_range,
        ),
        Option(
            "Framework", "heston1993", "{'heston1993', 'lewis2001'}, default 'heston1993'",
            "The Fourier representation.",
            lambda name, value: choice(name, value, tuple(_FRAMEWORKS)),
        ),
    ),
)  # fmt: skip
