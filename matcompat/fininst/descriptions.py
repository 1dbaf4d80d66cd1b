"""Pricers as data. The argument reader, the help, `matcompat verify` and the tests work from it."""

import functools
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matcompat.conventions.errors import ArgumentError
from matcompat.conventions.numeric import PLAIN_NUMBERS, bounded_scalar, flag, whole_scalar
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
        if type(value) in PLAIN_NUMBERS and self.least < value < self.limit:
            return float(value)
        try:
            return bounded_scalar(self.name, value, self.least, self.limit, strict=self.strict)
        except ArgumentError as error:
            if isinstance(error.value, float) and error.value == self.least:
                error.advice = (
                    "SciPy's optimisers step onto their bounds, unlike MATLAB's default one: "
                    f"move this lower bound inside, to {self.least + 1e-6:g} for example"
                )
            raise


class Option(NamedTuple):
    """A name-value pair. `read` takes the name and a given value, and returns the checked one."""

    name: str
    default: Any
    form: str
    meaning: str
    read: Callable[[str, Any], Any]
    annotation: str = "ScalarLike"  # its type for editors, from `conventions.kinds`


class Sensitivity(NamedTuple):
    """An output that is the derivative in one of a model's own variables."""

    slope: str  # the name that the model's exponent knows it by
    meaning: str
    is_never_negative: bool = False  # if so, an integral to infinity floors it at 0


@dataclass(frozen=True)
class ModelDescription:
    """A model under MATLAB's names."""

    name: str
    parameters: Sequence[Parameter]
    build: Callable[[Settings, float], Model]  # from the settings and the longest maturity
    sensitivities: Mapping[str, Sensitivity] = field(default_factory=dict)  # by OutSpec's name
    options: Sequence[Option] = field(default=())

    @functools.cached_property
    def never_negative(self) -> frozenset[str]:
        """Return the engine's names of the outputs that cannot be negative."""
        own = (found.slope for found in self.sensitivities.values() if found.is_never_negative)
        return frozenset({"price", "gamma", *own})


class Request(NamedTuple):
    """A checked call. The outputs go by the engine's names."""

    model: Model
    book: Book
    settings: Settings
    outputs: Sequence[str]
    never_negative: Collection[str]


@dataclass(frozen=True)
class Method:
    """A way to price. `evaluate` returns the named outputs as rows, then any further outputs."""

    name: str
    options: Sequence[Option]
    evaluate: Callable[[Request], Floats]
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
        "RealLike",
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
        own = list(self.model.sensitivities)  # MATLAB lists the first of them fourth
        return ("price", "delta", "gamma", *own[:1], "rho", "theta", *own[1:])

    @functools.cached_property
    def options(self) -> dict[str, Option]:
        """Return the options by name."""
        options = [*_COMMON_OPTIONS, *self.model.options, *self.method.options]
        if self.has_sensitivities:
            own = "".join(f"{n} ({s.meaning}), " for n, s in self.model.sensitivities.items())
            meaning = (
                f"Any of price, delta, gamma, {own}rho (per 1.00 of `Rate`) and theta (per year "
                "of passing time)."
            )
            form = "str or list of str, default 'price'"
            options.append(
                Option("OutSpec", ("price",), form, meaning, self._read_outputs, "TextLike")
            )
        return {option.name: option for option in options}

    @functools.cached_property
    def defaults(self) -> dict[str, Any]:
        """Return each option's default."""
        return {name: option.default for name, option in self.options.items()}

    @functools.cached_property
    def options_elsewhere(self) -> dict[str, str]:
        """Return the options that only its twin has, with the twin's name."""
        twin = Pricer(self.model, self.method, has_sensitivities=True)
        return {} if self.has_sensitivities else {"OutSpec": twin.name}

    def _read_outputs(self, name: str, value: Any) -> list[str]:
        places = choice_array(name, value, self.outputs).ravel(order="F").tolist()
        if not places:
            raise ArgumentError(name, "must name at least one output", value)
        return [self.outputs[place] for place in places]
