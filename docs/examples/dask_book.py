"""A book of options under several scenarios, priced on a Dask cluster.

pip install "dask[distributed]"
python docs/examples/dask_book.py [scheduler address]

Without an address it starts a local cluster.
"""

import sys
from typing import Any

import numpy as np
from dask.distributed import Client

from matcompat import datenum, optByMertonNI

PARTS, CONTRACTS_PER_PART = 4, 50_000
SCENARIOS = {"calm": (0.16, 0.02, 0.08, 2), "crash": (0.25, -0.2, 0.15, 1)}
Settle = datenum("29-Jun-2017")


def read_part(number: int) -> tuple[Any, Any]:
    """Return the maturities and strikes of one part. A real book would be read from storage."""
    random = np.random.default_rng(number)
    Maturity = Settle + random.integers(7, 1096, CONTRACTS_PER_PART)
    return Maturity, random.uniform(60, 100, CONTRACTS_PER_PART)


def value_part(number: int, model: tuple[float, ...]) -> float:
    """Return the value of one part. It runs on a worker, so no machine holds the whole book."""
    Maturity, Strike = read_part(number)
    return float(optByMertonNI(0.03, 80, Settle, Maturity, "put", Strike, *model).sum())


def main() -> None:
    """Print the book's value under each scenario."""
    local = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    cluster: dict[str, Any] = {"address": sys.argv[1]} if len(sys.argv) > 1 else local
    with Client(**cluster) as client:  # type: ignore[no-untyped-call]
        futures = {
            name: client.map(value_part, range(PARTS), model=model)
            for name, model in SCENARIOS.items()
        }
        for name, parts in futures.items():
            print(f"{name}: {sum(client.gather(parts)):.2f}")


if __name__ == "__main__":
    main()
