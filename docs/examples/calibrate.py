"""Fit Merton's and Heston's models to a chain of quotes, and plot their smiles.

python docs/examples/calibrate.py [picture.png]

The quotes are made up: their implied volatilities come from a formula with a skew and a smile,
and their prices are rounded to cents. The picture needs the `plot` extra, and goes to smiles.png
unless a file is named.
"""

import importlib.util
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from matcompat import blsimpv, blsprice, datemnth, datenum, optByHestonNI, optByMertonNI, yearfrac

Rate, DividendYield, AssetPrice = 0.03, 0.02, 100.0
Settle = datenum("29-Jun-2017")
MONTHS = np.array([3, 6, 12])
# One row a strike, one column a maturity; flattened, as a table of quotes would be.
Maturity, Strike = (
    grid.ravel() for grid in np.meshgrid(datemnth(Settle, MONTHS), range(80, 121, 4))
)
Time = yearfrac(Settle, Maturity)

# name: the pricer, and for each parameter its start, lower bound and upper bound
MODELS: dict[str, tuple[Callable[..., Any], dict[str, tuple[float, float, float]]]] = {
    "Merton": (
        optByMertonNI,
        {
            "Sigma": (0.15, 0.01, 1),
            "MeanJ": (-0.1, -0.9, 1),
            "JumpVol": (0.1, 0, 1),
            "JumpFreq": (1, 0, 20),
        },
    ),
    "Heston": (
        optByHestonNI,
        {
            "V0": (0.04, 0, 1),
            "ThetaV": (0.04, 0, 1),
            "Kappa": (1, 0, 20),
            "SigmaV": (0.5, 0, 2),
            "RhoSV": (-0.5, -1, 1),
        },
    ),
}


def made_up_quotes() -> Any:
    """Return the prices of the calls."""
    moneyness = np.log(Strike / AssetPrice) / Time**0.3
    Volatility = 0.19 + 0.01 * Time - 0.2 * moneyness + 0.25 * moneyness**2
    return blsprice(AssetPrice, Strike, Rate, Time, Volatility, DividendYield).round(2)


def implied(Price: Any) -> Any:
    """Return the calls' Black-Scholes volatilities."""
    return blsimpv(AssetPrice, Strike, Rate, Time, Price, Yield=DividendYield)


def fit(name: str, quotes: Any) -> Any:
    """Print a model's fitted parameters, and return its prices. MATLAB's is lsqnonlin."""
    pricer, parameters = MODELS[name]

    def prices(values: Any) -> Any:
        return pricer(
            Rate, AssetPrice, Settle, Maturity, "call", Strike, *values, DividendYield=DividendYield
        )

    def residuals(values: Any) -> Any:
        return prices(values) - quotes

    start, lower, upper = np.transpose(list(parameters.values()))
    found = least_squares(residuals, start, bounds=(lower, upper))
    fitted = ", ".join(f"{key} {value:.3f}" for key, value in zip(parameters, found.x, strict=True))
    print(f"{name}: {fitted}; root mean square error {np.sqrt(np.mean(found.fun**2)):.3f}")
    return prices(found.x)


def draw_smiles(quotes: Any, fits: dict[str, Any], path: str) -> None:
    """Save a picture of the implied volatilities, with a panel for each maturity."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.8), layout="constrained")
    panels = figure.subplots(1, MONTHS.size, sharey=True)
    for column, axes in enumerate(panels):
        rows = slice(column, None, MONTHS.size)
        axes.plot(Strike[rows], 100 * implied(quotes)[rows], "ko", label="Quotes (made up)")
        for name, prices in fits.items():
            axes.plot(Strike[rows], 100 * implied(prices)[rows], label=name)
        axes.set(title=f"{MONTHS[column]} months", xlabel="Strike")
    panels[0].set_ylabel("Implied volatility, %")
    panels[-1].legend()
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    Quotes = made_up_quotes()
    Fits = {name: fit(name, Quotes) for name in MODELS}
    if importlib.util.find_spec("matplotlib"):
        picture = sys.argv[1] if len(sys.argv) > 1 else "smiles.png"
        draw_smiles(Quotes, Fits, picture)
        print(f"The smiles are in {picture}")
    else:
        print('To draw the smiles too: pip install ".[plot]"')
