"""The sections of a pricer's docstring that follow from its description."""

import inspect
import textwrap

from matcompat.fininst.descriptions import Pricer

_TEMPLATE = """\
{summary}

`Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

{method}

Parameters
----------
Rate : float or vector
    The risk-free rate, continuously compounded.
AssetPrice : float or vector
    The price of the underlying asset, above 0.
Settle, Maturity : date or vector of dates
    Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
OptSpec : {{'call', 'put'}} or vector of them
    In any letter case.
Strike : float or vector
    Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
{parameters}
*args, **namevalue
    The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
    any letter case and by unambiguous prefix; the last of a repeated name wins.

Returns
-------
float, ndarray or tuple of them
    {results}
    Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
    (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
    `DividendYield` of one element has no say in that.

Other Parameters
----------------
{options}
nargout : int, optional
    Return the first so many outputs.

Raises
------
InputError
    A ValueError that names the argument, the rule and the value.

Warns
-----
AccuracyWarning
    If a result is further from the model's value than it should be. Its `where` says which.
DateWarning
    If a serial date looks like Excel's, or like a time in years.

Examples{examples}"""


def completed_help(pricer: Pricer, docstring: str) -> str:
    """Return a docstring that has only a summary and examples, with the sections between them."""
    summary, _, examples = inspect.cleandoc(docstring).partition("\n\nExamples")
    results = (
        "One output bare, several as a tuple in the order of `OutSpec`."
        if pricer.has_sensitivities
        else "The prices."
    )
    return _TEMPLATE.format(
        summary=summary,
        method=textwrap.fill(pricer.method.help, 96),
        parameters="\n".join(_entry(p.name, "float", p.meaning) for p in pricer.model.parameters),
        results=results,
        options="\n".join(_entry(o.name, o.form, o.meaning) for o in pricer.options.values()),
        examples=examples,
    )


def _entry(name: str, form: str, meaning: str) -> str:
    return f"{name} : {form}\n" + textwrap.indent(textwrap.fill(meaning, 92), "    ")
