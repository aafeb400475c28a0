"""What no plan can go below: overall, and under each limit on open items, open stacks or patterns."""

from dataclasses import dataclass

from mocut.model.job import Job
from mocut.model.numbers import Exact

# For each figure of order, the field of a Bound that holds its floors.
STAIRCASES = {"open_items": "by_open", "open_stacks": "by_stacks"}


@dataclass(frozen=True)
class Floor:
    """What no plan within a limit on open items, open stacks or patterns can go below.

    Attributes:
        limit: The most open items, stacks or patterns. None for the plain bound.
        lp: The value of the relaxation under that limit, in the unit of `Bound.lp`.
        bars: No plan within the limit has fewer bars.
        cost: No plan within the limit costs less, in the job's prices or else its unit of length.
        converged: False when the relaxation was stopped early. `lp` is then a valid bound below its optimum.
    """

    limit: int | None
    lp: float
    bars: int
    cost: Exact
    converged: bool = True


@dataclass(frozen=True)
class Bound:
    """What no plan can go below.

    Attributes:
        lp: The Gilmore–Gomory optimum, in bars for one unpriced stock length and in cost otherwise.
        bars: No plan has fewer bars.
        cost: No plan costs less, in the job's prices or else its unit of length.
        converged: False when column generation was stopped early. `lp` is then a valid bound below the optimum.
        by_open: The floors for limits on open items, by rising limit. A limit with no entry has the floor of the next
            higher one, or the plain bound.
        by_stacks: The same for open stacks.
        patterns: No plan has fewer patterns. None unless the search counted patterns.
        by_patterns: The floors for limits on patterns, read like `by_open`. Their `lp` is the plain one.
    """

    lp: float
    bars: int
    cost: Exact
    converged: bool = True
    by_open: tuple[Floor, ...] = ()
    by_stacks: tuple[Floor, ...] = ()
    patterns: int | None = None
    by_patterns: tuple[Floor, ...] = ()

    def floor(
        self, *, open_items: int | None = None, open_stacks: int | None = None, patterns: int | None = None
    ) -> Floor:
        """The highest floor that holds for the plans within all these limits.

        Args:
            open_items: The most open items, or None for any number.
            open_stacks: The most open stacks, or None for any number.
            patterns: The most patterns, or None for any number.
        """
        # No plan has more open items than open stacks.
        most_open = min((limit for limit in (open_items, open_stacks) if limit is not None), default=None)
        floors = [Floor(None, self.lp, self.bars, self.cost, self.converged)]
        for steps, most in ((self.by_open, most_open), (self.by_stacks, open_stacks), (self.by_patterns, patterns)):
            floors += [step for step in steps if most is not None and (step.limit or 0) >= most]
        highest = max(floors, key=lambda floor: (floor.cost, floor.bars, floor.lp))
        lp, bars = max(floor.lp for floor in floors), max(floor.bars for floor in floors)
        return Floor(highest.limit, lp, bars, highest.cost, highest.converged)


def lp_figure(job: Job) -> str:
    """The figure in which a job's `Bound.lp` counts."""
    return "bars" if len(job.stock) == 1 and not job.priced else "cost"
