"""What a sum costs, in steps of about a nanosecond on one core, and the limit on a call's work.

The figures are tuned on the workloads of tools/benchmark. They choose among ways to the same
result, and so decide only the time taken.
"""

from matcompat.fourier.batching.buckets import Bucket
from matcompat.numerics import LimitError

MAX_STEPS = 1e11

CALL_STEPS = 150_000  # for the NumPy calls of any route, however few its options
NODE_STEPS = 100  # for one value of a characteristic function
TERM_STEPS = 40  # for one term of a series
UNIFORM_STEPS, FILON_STEPS = 2, 10  # for one phase factor of one option

TIME_POINTS = 14  # at which a bucket is interpolated in time
MANY_OPTIONS = 1024  # from here on it can pay to interpolate in the strike
MAX_TURNS = 1000  # radians of the fastest phase factor that are interpolated

_OPTIONS_WORTH_A_MATURITY = 64
_MATURITY_STEPS = 4000  # for the matrix product of one maturity
_MAX_TABLE = 2**20  # maturities times nodes


def interpolates(distinct: int, size: int, nodes: float) -> bool:
    """Tell whether options are better served by Chebyshev's points than by their own maturities."""
    crowded = size >= _OPTIONS_WORTH_A_MATURITY * distinct and distinct * nodes <= _MAX_TABLE
    return distinct > TIME_POINTS and not crowded


def of_sums(bucket: Bucket, nodes: float, end: float, phase_steps: float, rows: int) -> float:
    """Return the steps for a table of nodes up to u = `end`, and for its sums."""
    distinct, size, phases = bucket.distinct, bucket.size, nodes
    turns = end * bucket.moneyness_range / 2
    if size >= MANY_OPTIONS and turns < min(nodes, MAX_TURNS):
        phases, phase_steps = turns / 2 + 10, UNIFORM_STEPS
    if interpolates(distinct, size, nodes):
        each = phases * (phase_steps + 1.2 * rows) + 10 * rows + 50
        return 3 * CALL_STEPS + TIME_POINTS * nodes * NODE_STEPS + size * each
    return distinct * (nodes * NODE_STEPS + _MATURITY_STEPS) + size * phases * (phase_steps + 0.5)


class Budget:
    """The work of one call. It is foreseen, to refuse at once, and counted, to end in any case."""

    def __init__(self) -> None:
        self._spent = 0.0

    def foresee(self, steps: float) -> None:
        """Refuse a call whose forecast passes the limit."""
        if not steps <= MAX_STEPS:
            raise LimitError(
                f"the call needs {steps:.2g} steps of work or more, past the limit of "
                f"{MAX_STEPS:.0e}, which is some minutes; price fewer contracts at a time, or "
                "use a smaller NumFFT, or on a cut range integrate to infinity"
            )

    def spend(self, steps: float) -> None:
        """Count steps as they are taken, and stop a call that far outruns its forecast."""
        self._spent += steps
        if self._spent > 3 * MAX_STEPS:
            self.foresee(self._spent)
