"""The components at zero years: their limits, less what a diffusion makes infinite at the money."""

from collections.abc import Callable

import numpy as np

from matcompat.fourier.task import Estimate, Task
from matcompat.numerics import Floats

# Near zero, 'years' is a / sqrt(years) + limit + b sqrt(years) + O(years). These weights take the
# limit from three maturities, each four times the last (Richardson's extrapolation).
_WEIGHTS = np.array([-2.0, 5.0, -2.0])
_INSTANTS = 1e-10 * 4.0 ** np.arange(4)  # tuned: shorter ones round more, and longer ones bend


def components(task: Task, x: Floats, integrate: Callable[[Floats, Floats], Floats]) -> Estimate:
    """Return the limits. `integrate` gives the component 'years' over the whole range."""
    values, errors = np.zeros((2, len(task.components), x.size))
    if "asset" in task.components:
        values[task.components.index("asset")] = (x == 0) / 2
    if "years" in task.components:  # jumps give an option value from the first instant
        row = task.components.index("years")
        if (series := task.model.series(0.0)) is not None:
            values[row] = series.components(x, np.zeros(x.size), ["years"], 1e-17)[0]
        else:
            soon = np.array([integrate(x, np.full(x.size, years)) for years in _INSTANTS])
            values[row] = _WEIGHTS @ soon[:3]
            errors[row] = np.abs(_WEIGHTS @ soon[1:] - values[row])
    return Estimate(values, errors)
