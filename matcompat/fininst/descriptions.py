"""Pricers as data. The argument reader, the help, `matcompat verify` and the tests work from it."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.numeric import bounded_scalar, flag, whole_scalar
from matcompat.conventions.words import choice_array
from matcompat.dates.bases import LAST_BASIS
from matcompat.fininst.contracts import CONTRACT_ARGUMENTS, Book
from matcompat.fourier.model import Model
from matcompat.numerics import Floats

Settings = Mapping[str, Any]  # checked values, by MATLAB's names


class Parameter(NamedTuple):
    """A scalar argument of a model, and its domain. `limit` is this package's own."""

    name: str
    meaning: str
    least: float
    limit: float
    strict: bool = False

    def read(self, value: Any) -> float:
        """Return the checked value."""
        if type(value) is float and self.least < value < self.limit:
            return value
        return bounded_scalar(self.name, value, self.least, self.limit, strict=self.strict)


class Option(NamedTuple):
    """A name-value pair. `read` takes the name and a given value, and returns the checked one."""

    name: str
    default: Any
    form: str
    meaning: str
    read: Callable[[str, Any], Any]


@dataclass(frozen=True)
class ModelDescription:
    """A model under MATLAB's names."""

    name: str
    parameters: Sequence[Parameter]
    vegas: Mapping[str, str]  # output: the model's slope
    vega_help: str
    build: Callable[[Settings, float], Model]  # from the settings and the longest maturity
    options: Sequence[Option] = field(default=())


@dataclass(frozen=True)
class Method:
    """A way to price. `evaluate` returns the named outputs as rows, then any further outputs."""

    name: str
    options: Sequence[Option]
    evaluate: Callable[[Model, Book, Settings, Sequence[str]], Floats]
    help: str
    further_outputs: tuple[str, ...] = ()
    grid_size: Callable[[Settings], int] | None = None  # the rows that an empty Strike asks for


_COMMON_OPTIONS = (
    Option(
        "Basis", 0, "int, default 0",
        "The day-count basis, 0 to 13; the time to maturity is "
        "``yearfrac(Settle, Maturity, Basis)``.",
        lambda name, value: whole_scalar(name, value, 0, LAST_BASIS),
    ),
    Option(
        "DividendYield", 0.0, "float or vector, default 0", "Continuously compounded.",
        lambda _, value: value,  # read with the contracts
    ),
    Option(
        "ExpandOutput", False, "bool, default False",
        "Put the strikes down the rows, and the other vectors across the columns.", flag,
    ),
)  # fmt: skip


@dataclass(frozen=True)
class Pricer:
    """A model, a method, and whether OutSpec chooses among the sensitivities."""

    model: ModelDescription
    method: Method
    has_sensitivities: bool

    @functools.cached_property
    def name(self) -> str:
        """Return the public function's name."""
        return f"opt{'Sens' * self.has_sensitivities}By{self.model.name}{self.method.name}"

    @functools.cached_property
    def arguments(self) -> tuple[str, ...]:
        """Return the names of the required arguments."""
        return (*CONTRACT_ARGUMENTS, *(parameter.name for parameter in self.model.parameters))

    @functools.cached_property
    def outputs(self) -> tuple[str, ...]:
        """Return the outputs that it can give, apart from the method's further ones."""
        if not self.has_sensitivities:
            return ("price",)
        vega, *others = self.model.vegas
        return ("price", "delta", "gamma", vega, "rho", "theta", *others)

    @functools.cached_property
    def options(self) -> dict[str, Option]:
        """Return the options by name."""
        options = [*_COMMON_OPTIONS, *self.model.options, *self.method.options]
        if self.has_sensitivities:
            meaning = (
                f"Any of price, delta, gamma, {self.model.vega_help}, rho (per 1.00 of `Rate`) "
                "and theta (per year of passing time)."
            )
            form = "str or list of str, default 'price'"
            options.append(Option("OutSpec", ("price",), form, meaning, self._read_outputs))
        return {option.name: option for option in options}

    @functools.cached_property
    def defaults(self) -> dict[str, Any]:
        """Return each option's default."""
        return {name: option.default for name, option in self.options.items()}

    def _read_outputs(self, name: str, value: Any) -> list[str]:
        places = choice_array(name, value, self.outputs).ravel(order="F").tolist()
        if not places:
            raise ArgumentError(name, "must name at least one output", value)
        return [self.outputs[place] for place in places]
