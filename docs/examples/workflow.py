"""The six tables and five surfaces of MathWorks' example for optSensByMertonNI.

python docs/examples/workflow.py [picture.png]

The picture needs the `plot` extra, and goes to sensitivities.png unless a file is named.
"""

import importlib.util
import sys
from typing import Any

import numpy as np

from matcompat import datemnth, datenum, optSensByMertonNI, yearfrac

Rate, DividendYield = 0.03, 0.02
Sigma, MeanJ, JumpVol, JumpFreq = 0.16, 0.02, 0.08, 2
Settle = datenum("29-Jun-2017")


def calls(AssetPrice: Any, months: Any, Strike: Any, **options: Any) -> Any:
    """Return the outputs of calls that mature so many months after Settle."""
    return optSensByMertonNI(
        Rate, AssetPrice, Settle, datemnth(Settle, months), "call", Strike,
        Sigma, MeanJ, JumpVol, JumpFreq, DividendYield=DividendYield, **options,
    )  # fmt: skip


def print_tables() -> None:
    """Print the deltas, with the strikes down the rows."""
    strikes, months = np.arange(76, 85, 2), [12, 18, 24, 30, 36]
    tables: list[tuple[str, Any, Any, Any, bool]] = [
        ("One strike", 80, 6, 80, False),
        ("Five strikes", 80, 6, strikes, False),
        ("Five strikes, each with its own maturity", 80, months, strikes, False),
        ("Five strikes by five maturities", 80, months, strikes, True),
        ("Five strikes by six maturities", 80, [6, *months], strikes, True),
        ("Five strikes by four asset prices", [70, 75, 80, 85], 12, strikes, True),
    ]
    for title, AssetPrice, term, Strike, expand in tables:
        Delta = calls(AssetPrice, term, Strike, OutSpec="delta", ExpandOutput=expand)
        print(f"% {title}\nDelta =")
        for row in np.reshape(Delta, (np.size(Strike), -1)):
            print("".join(f"{delta:10.4f}" for delta in row))
        print()


def draw_surfaces(path: str) -> None:
    """Save a picture of each sensitivity over 100 strikes and 8 maturities."""
    from matplotlib.figure import Figure

    names = ["Delta", "Gamma", "Rho", "Theta", "Vega"]
    strikes, months = np.arange(2, 201, 2), [1, 3, 6, 12, 18, 24, 30, 36]
    surfaces = calls(80, months, strikes, OutSpec=names, ExpandOutput=True)
    grid = np.meshgrid(yearfrac(Settle, datemnth(Settle, months)), strikes)

    figure = Figure(figsize=(12, 7.2))
    slots = figure.add_gridspec(2, 6, left=0, right=0.97, bottom=0.04, top=0.96)
    places = [slots[0, :2], slots[0, 2:4], slots[0, 4:], slots[1, 1:3], slots[1, 3:5]]
    for name, surface, place in zip(names, surfaces, places, strict=True):
        axes: Any = figure.add_subplot(place, projection="3d")
        axes.plot_surface(*grid, surface, cmap="viridis", rstride=1, cstride=1)
        axes.set(title=name, xlabel="Years to maturity", ylabel="Strike")
        axes.set(xticks=range(4), yticks=range(0, 201, 50))
        axes.view_init(elev=26, azim=-35)
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    print_tables()
    if importlib.util.find_spec("matplotlib"):
        picture = sys.argv[1] if len(sys.argv) > 1 else "sensitivities.png"
        draw_surfaces(picture)
        print(f"The surfaces are in {picture}")
    else:
        print('To draw the surfaces too: pip install ".[plot]"')
