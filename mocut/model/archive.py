"""The plans that no other plan seen so far beats."""

from mocut.model.objectives import Objectives, Point, covers
from mocut.model.plan import Plan


class Archive:
    """A front with one plan per point. Plans over the job's hard limits stay out of it."""

    def __init__(self, objectives: Objectives) -> None:
        self.objectives = objectives
        self.closest: Plan | None = None  # of the plans over a hard limit, the one least over
        self._plans: dict[Point, Plan] = {}

    def __len__(self) -> int:
        return len(self._plans)

    @property
    def plans(self) -> list[Plan]:
        """The front, sorted by the objectives in order."""
        return [self._plans[key] for key in sorted(self._plans)]

    def add(self, plan: Plan) -> bool:
        """Keep the plan if nothing beats it. True when the front has gained a point."""
        if plan.excess:
            if self.closest is None or plan.excess < self.closest.excess:
                self.closest = plan
            return False
        plan = self.objectives.measured(plan)
        point = self.objectives.point(plan)
        if (twin := self._plans.get(point)) is not None:
            # A proof is about the point, so it passes to whichever plan holds it.
            best = min(twin, plan, key=preference)
            self._plans[point] = best.marked(proven=True) if twin.proven or plan.proven else best
            return False
        if any(covers(other, point) for other in self._plans):
            return False
        self._plans = {other: kept for other, kept in self._plans.items() if not covers(point, other)}
        self._plans[point] = plan
        return True


def preference(plan: Plan) -> tuple[int, ...]:
    """Orders plans that tie in every objective: least surplus, cheapest, remnants first, least work at the saw."""
    form, tally = plan.job.form, plan.tally
    new_stock = sum(count * form.stock_lengths[stock] for count, stock, _ in plan.runs if not form.remnants[stock])
    return tally.surplus, tally.cost, new_stock, tally.setups, tally.open_items, tally.interruptions, -tally.last_trim
