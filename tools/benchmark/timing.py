"""Timing that stays fair on a noisy machine."""

import statistics
import time
from collections.abc import Callable


def race(budget: float, *runners: Callable[[], object]) -> list[float]:
    """Return each runner's median seconds. They take turns, for about `budget` seconds in all."""
    times: list[list[float]] = [[] for _ in runners]
    end = time.perf_counter() + budget
    while time.perf_counter() < end or len(times[0]) < (3 if budget else 1):
        for runner, own in zip(runners, times, strict=True):
            if not own or own[-1] < 0.1:
                runner()  # warms the caches that the previous runner emptied
            start = time.perf_counter()
            runner()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def duration(seconds: float) -> str:
    """Return a time to three digits."""
    unit, scale = ("us", 1e6) if seconds < 1e-3 else ("ms", 1e3) if seconds < 1 else ("s", 1)
    return f"{seconds * scale:.3g} {unit}"
