"""A limit on the work of one search, which is the same on every machine."""

from mocut.runtime.budget import Budget


class Work:
    """Counts work in ticks, of which a core does very roughly a million a second.

    It is `spent` after `ticks`, after its `share` of the time left, or on Ctrl-C.
    """

    def __init__(self, budget: Budget, ticks: float, share: float = 1.0) -> None:
        self.budget = budget
        self.left = ticks
        self._deadline = budget.seconds + share * budget.seconds_left
        self._whole: Work | None = None

    def part(self, ticks: float) -> "Work":
        """A smaller limit, whose work counts here too."""
        part = Work(self.budget, min(ticks, self.left))
        part._deadline, part._whole = self._deadline, self
        return part

    def spend(self, ticks: float) -> None:
        """Count work that was done."""
        self.left -= ticks
        if self._whole:
            self._whole.spend(ticks)

    @property
    def seconds_left(self) -> float:
        """Infinite when there is no time limit."""
        return 0.0 if self.budget.interrupted else max(0.0, self._deadline - self.budget.seconds)

    @property
    def spent(self) -> bool:
        """Whether to stop now."""
        return self.left <= 0 or not self.seconds_left
