"""The one path from a pricer's arguments to its results: parse, check, evaluate, shape."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from matcompat.conventions.errors import InputError, show
from matcompat.conventions.namevalue import read_options
from matcompat.conventions.numeric import extremes
from matcompat.conventions.shapes import bare_or_tuple, output_count
from matcompat.fininst.contracts import Book, read_book
from matcompat.fininst.descriptions import Method, ModelDescription, Pricer
from matcompat.fininst.help import completed_help
from matcompat.numerics import LimitError

PRICERS: dict[str, Pricer] = {}

_Function = TypeVar("_Function", bound=Callable[..., Any])


def pricer_of(model: ModelDescription, method: Method) -> Callable[[_Function], _Function]:
    """Return a decorator that lists a public signature in PRICERS, and completes its help."""

    def register(function: _Function) -> _Function:
        pricer = Pricer(model, method, has_sensitivities=function.__name__.startswith("optSens"))
        PRICERS[pricer.name] = pricer
        function.__doc__ = completed_help(pricer, function.__doc__ or "")
        return function

    return register


def read_settings(
    pricer: Pricer, pairs: Sequence[Any], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    """Return all of a pricer's options: those given, checked, and the others' defaults."""
    settings = read_options(pairs, keywords, pricer.defaults)
    for name, default in pricer.defaults.items():
        if settings[name] is not default:
            settings[name] = pricer.options[name].read(name, settings[name])
    return settings


def price(function: Callable[..., Any], given: Mapping[str, Any]) -> Any:
    """Return the results of a call, given its arguments by name."""
    pricer = PRICERS[function.__name__]
    description, method = pricer.model, pricer.method
    nargout = given["namevalue"].pop("nargout", None)
    settings = read_settings(pricer, given["args"], given["namevalue"])
    names = settings.get("OutSpec", ("price",))
    most = len(names) + len(method.further_outputs)
    count = len(names) if nargout is None else output_count(nargout, most)
    for parameter in description.parameters:
        settings[parameter.name] = parameter.read(given[parameter.name])
    book = read_book(given, settings, method.grid_size(settings) if method.grid_size else None)
    model = description.build(settings, extremes(book.contracts.years)[1])

    outputs = [description.vegas.get(name, name) for name in names[:count]]
    try:
        results = method.evaluate(model, book, settings, outputs)
    except LimitError as error:
        circumstances = _circumstances(pricer, settings, book)
        raise InputError(f"Cannot price with {circumstances}: {error}") from None
    shape, results = book.layout.shape, results[:count]
    return bare_or_tuple(list(results.reshape(count, *shape)) if shape else results[:, 0].tolist())


def _circumstances(pricer: Pricer, settings: Mapping[str, Any], book: Book) -> str:
    """Return the values that may have led past a limit."""
    options = (*pricer.model.options, *pricer.method.options)
    names = [parameter.name for parameter in pricer.model.parameters]
    names += [option.name for option in options if settings[option.name] is not option.default]
    least, greatest = extremes(book.contracts.rate)
    rate = f"Rate {least:g}" + (f" to {greatest:g}" if greatest > least else "")
    return ", ".join([rate, *(f"{name} {show(settings[name])}" for name in names)])
