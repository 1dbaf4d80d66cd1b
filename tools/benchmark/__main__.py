"""Print the tables of docs/performance.md. With --quick, only check that the benchmark runs."""

import argparse
import functools
import platform
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import QuantLib as ql  # noqa: N813
import scipy

from matcompat import datenum, datestr, yearfrac
from matcompat.nag import opt_jumpdiff_merton_price
from tools.benchmark import rivals, workloads
from tools.benchmark.timing import duration, race
from tools.exact import series
from tools.sweep import SETTLE


def pricing(workload: workloads.Workload, budget: float, sample_size: int) -> None:
    """Print a row for each pricer. The slow ones, and all errors, use a sample of the contracts."""
    flat = workload.flat()
    size = flat[0].size
    rows = np.unique(np.linspace(0, size - 1, sample_size).astype(int))
    sample = [column[rows] for column in flat]
    contracts = (
        workloads.MODEL._replace(spot=s, strike=k, years=t) for s, k, t in zip(*sample, strict=True)
    )
    exact = np.array([series(contract) for contract in contracts]).T

    fast: dict[str, Callable[[], Any]] = {
        "baseline": functools.partial(rivals.baseline, *flat),
        "matcompat": workload.ours,
        "matcompat, lewis2001": functools.partial(workload.ours, Framework="lewis2001"),
        "matcompat, [0, inf]": functools.partial(workload.ours, IntegrationRange=[0, np.inf]),
    }
    slow: dict[str, Callable[[], Any]] = {
        "scipy quad, price only": functools.partial(rivals.quad_port, *sample),
        "QuantLib, price only": functools.partial(rivals.quantlib, *sample),
    }
    seconds = race(budget, *fast.values())
    seconds += [time * size / rows.size for time in race(0, *slow.values())]
    results = [np.reshape(run(), (6, -1))[:, rows] for run in fast.values()]
    results += [run() for run in slow.values()]
    for name, time, result in zip(fast | slow, seconds, results, strict=True):
        error = np.abs(result - exact[: len(result)]).max()
        cells = workload.name, name, duration(time), f"{seconds[0] / time:.3g}x", f"{error:.0e}"
        print("|", " | ".join(cells), "|")


def scaling(size: int, budget: float) -> None:
    """Print how time and memory grow from a tenth of the size."""
    small, large = workloads.book(size // 10), workloads.book(size)
    small_time, large_time = race(budget, small.ours, large.ours)
    tracemalloc.start()
    large.ours()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(
        f"{large.name}: {large_time / small_time / 10:.2f}x the time a contract of {small.name}; "
        f"{peak / size:.0f} bytes a contract at the peak, outputs included"
    )


def nag_grid(strike_count: int, budget: float) -> None:
    """Print NAG's price routine beside the baseline, on the same strikes and expiries."""
    strikes, years = np.linspace(56, 104, strike_count), np.linspace(7 / 365, 3, 100)
    flat = [column.flatten() for column in np.broadcast_arrays(80.0, strikes[:, None], years)]
    jump_variance = rivals.JUMP_FREQ * rivals.JUMP_VOL**2
    variance = rivals.SIGMA**2 + jump_variance
    model = variance**0.5, rivals.RATE, rivals.JUMP_FREQ, jump_variance / variance
    ours, theirs = race(
        budget,
        lambda: opt_jumpdiff_merton_price("C", strikes, 80, years, *model),
        lambda: rivals.baseline(*flat),
    )
    print(
        f"NAG prices, {strike_count:,} x 100: {duration(ours)}, {theirs / ours:.2g}x the baseline"
    )


def day_counts(size: int, budget: float) -> None:
    """Print the slowest basis beside a loop over QuantLib, whose dates are made beforehand."""
    random = np.random.default_rng(0)
    start = SETTLE + random.integers(-5000, 5000, size).astype(float)
    end = start + random.integers(1, 10_000, size)
    pairs = [
        (ql.Date(int(a) - 693960), ql.Date(int(b) - 693960))
        for a, b in zip(start, end, strict=True)
    ]
    fraction = ql.ActualActual(ql.ActualActual.ISDA).yearFraction
    forms: dict[str, Any] = {"serial": (start, end)}
    forms["datetime64"] = [(x - 719529).astype(int).astype("datetime64[D]") for x in (start, end)]
    for form, (first, last) in forms.items():
        bases = [functools.partial(yearfrac, first, last, basis) for basis in range(14)]
        theirs, *ours = race(budget, lambda: [fraction(a, b) for a, b in pairs], *bases)
        print(
            f"yearfrac, {size:,} {form} pairs: the slowest basis, {np.argmax(ours)}, takes "
            f"{duration(max(ours))}, {theirs / max(ours):.0f}x as fast as QuantLib"
        )


def date_texts(repeats: int, budget: float) -> None:
    """Print the cost of repeated date strings, in parses."""
    distinct = datestr(SETTLE + np.arange(1000.0))
    texts = distinct * repeats
    once, repeated = race(budget, lambda: datenum(distinct), lambda: datenum(texts))
    print(
        f"datenum, {len(texts):,} strings with 1,000 values: {duration(repeated)}, "
        f"{repeated / once:.0f}x the time of the 1,000 alone"
    )


def main() -> None:
    """Run every measurement."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    shrink, budget, sample = (1000, 0, 3) if parser.parse_args().quick else (1, 8, 200)
    print(
        f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}, "
        f"QuantLib {ql.__version__}, {platform.machine()}, one thread\n\n"
        "| Workload | Pricer | Time | Speed | Worst error |\n|---|---|---|---|---|"
    )
    books = workloads.book(10_000 // shrink), workloads.book(1_000_000 // shrink)
    for workload in (workloads.one_option(), workloads.surface(), *books):
        pricing(workload, budget, sample)
    print()
    scaling(10_000_000 // shrink, budget)
    nag_grid(1000 // shrink, budget)
    day_counts(300_000 // shrink, budget)
    date_texts(1000 // shrink, budget)


if __name__ == "__main__":
    main()
