"""MATLAB's option pricers: each model by each method, with and without sensitivities."""

from matcompat.fininst import bates, heston, merton

# Bound by name rather than imported, so that every editor reads the stub beside this file, which
# has the options and the whole help. Some follow an import to the bare signature instead.
_FUNCTIONS = {
    name: function
    for module in (bates, heston, merton)
    for name, function in vars(module).items()
    if name.startswith(("optBy", "optSensBy"))
}
globals().update(_FUNCTIONS)
__all__ = sorted(_FUNCTIONS)
