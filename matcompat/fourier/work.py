"""The limit on the work of one call. Costs are in steps of about a nanosecond on one core."""

from matcompat.numerics import LimitError

MAX_STEPS = 1e11

EXPONENT_STEPS = 100  # for one value of a characteristic function
TERM_STEPS = 40  # for one term of a series
CALL_STEPS = 150_000  # for the NumPy calls of any route, however few its options


class Budget:
    """The work of one call. It is foreseen, to refuse at once, and counted, to end in any case."""

    def __init__(self, way_out: str) -> None:
        self._way_out, self._spent = way_out, 0.0

    def foresee(self, steps: float) -> None:
        """Refuse a call whose forecast passes the limit."""
        if not steps <= MAX_STEPS:
            raise LimitError(
                f"the call needs {steps:.2g} steps of work or more, past the limit of "
                f"{MAX_STEPS:.0e}, which is some minutes; {self._way_out}"
            )

    def spend(self, steps: float) -> None:
        """Count steps as they are taken, and stop a call that far outruns its forecast."""
        self._spent += steps
        if self._spent > 3 * MAX_STEPS:
            self.foresee(self._spent)
