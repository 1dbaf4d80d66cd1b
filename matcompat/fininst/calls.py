"""The one path from a pricer's arguments to its results: parse, check, evaluate, shape."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from matcompat.conventions.errors import InputError, show
from matcompat.conventions.namevalue import names_matching, read_options
from matcompat.conventions.numeric import extremes
from matcompat.conventions.shapes import bare_or_tuple, output_count
from matcompat.fininst.contracts import Book, read_book
from matcompat.fininst.descriptions import ModelDescription, Pricer, Request
from matcompat.fininst.fft import FFT
from matcompat.fininst.help import completed_help
from matcompat.fininst.integration import INTEGRATION
from matcompat.numerics import LimitError

PRICERS: dict[str, Pricer] = {}

_Function = TypeVar("_Function", bound=Callable[..., Any])


def pricers_of(model: ModelDescription) -> list[Pricer]:
    """List a model's pricers in PRICERS: NI, then FFT, each with sensitivities and then without."""
    pricers = [Pricer(model, by, sens) for by in (INTEGRATION, FFT) for sens in (True, False)]
    PRICERS.update({pricer.name: pricer for pricer in pricers})
    return pricers


def described_by(pricer: Pricer) -> Callable[[_Function], _Function]:
    """Return a decorator that completes a public signature's help."""

    def complete(function: _Function) -> _Function:
        function.__doc__ = completed_help(pricer, function.__doc__ or "")
        return function

    return complete


def read_settings(
    pricer: Pricer, pairs: Sequence[Any], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    """Return all of a pricer's options: those given, checked, and the others' defaults."""
    settings = read_options(pairs, keywords, pricer.defaults, pricer.options_elsewhere)
    for name, default in pricer.defaults.items():
        if settings[name] is not default:
            settings[name] = pricer.options[name].read(name, settings[name])
    return settings


def price(pricer: Pricer, given: Mapping[str, Any]) -> Any:
    """Return the results of a call, given its arguments by name."""
    description, method = pricer.model, pricer.method
    nargout = given["namevalue"].pop("nargout", None)
    try:
        settings = read_settings(pricer, given["args"], given["namevalue"])
        for parameter in description.parameters:
            settings[parameter.name] = parameter.read(given[parameter.name])
    except InputError:
        _refuse_missing_arguments(pricer, given)
        raise
    names = settings.get("OutSpec", ("price",))
    most = len(names) + len(method.further_outputs)
    count = len(names) if nargout is None else output_count(nargout, most)
    book = read_book(given, settings, method.grid_size(settings) if method.grid_size else None)
    model = description.build(settings, extremes(book.contracts.years)[1])

    own = description.sensitivities
    outputs = [own[name].slope if name in own else name for name in names[:count]]
    try:
        results = method.evaluate(
            Request(model, book, settings, outputs, description.never_negative)
        )
    except LimitError as error:
        circumstances = _circumstances(pricer, settings, book)
        raise InputError(f"Cannot price with {circumstances}: {error}") from None
    shape, results = book.layout.shape, results[:count]
    return bare_or_tuple(list(results.reshape(count, *shape)) if shape else results[:, 0].tolist())


def _refuse_missing_arguments(pricer: Pricer, given: Mapping[str, Any]) -> None:
    """Refuse a call in which the first option's name stands in a parameter's place."""
    for parameter in pricer.model.parameters:
        value = given[parameter.name]
        if isinstance(value, str) and value.strip() and names_matching(value, pricer.defaults):
            raise InputError(
                f"{parameter.name} is missing, or an argument before it: its place holds the "
                f"option's name {show(value)}. {pricer.name} first takes "
                f"{', '.join(pricer.arguments)}"
            ) from None


def _circumstances(pricer: Pricer, settings: Mapping[str, Any], book: Book) -> str:
    """Return the values that may have led past a limit."""
    options = (*pricer.model.options, *pricer.method.options)
    names = [parameter.name for parameter in pricer.model.parameters]
    names += [option.name for option in options if settings[option.name] is not option.default]
    least, greatest = extremes(book.contracts.rate)
    rate = f"Rate {least:g}" + (f" to {greatest:g}" if greatest > least else "")
    return ", ".join([rate, *(f"{name} {show(settings[name])}" for name in names)])
