"""The floors of one search under all its limits on open items and open stacks, and which to raise next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from mocut.floors.level import Level, Proof
from mocut.floors.marks import MarkedCuts, fits_store, marked_cuts
from mocut.floors.master import SparseMaster, WarmSparseMaster
from mocut.lp import Relaxation
from mocut.model.bound import STAIRCASES, Bound, Floor
from mocut.model.form import UNLIMITED
from mocut.model.numbers import Exact
from mocut.model.plan import Plan
from mocut.runtime.compiled import Floats
from mocut.runtime.work import Work

_HIGHEST_LIMIT = 20


class Staircase:
    """Floors along each of `figures`, and under the job's own `max_open` and `max_stacks`.

    A Level may be worked on in another thread. What it has proved counts from the moment that it is `record`ed.
    """

    def __init__(
        self, relaxation: Relaxation, figures: Sequence[str], master: type[SparseMaster] = WarmSparseMaster
    ) -> None:
        self._relaxation, self._master = relaxation, master
        self._figures = [figure for figure in STAIRCASES if figure in figures]
        self._limits = {figure: most for figure, most in relaxation.job.limits.items() if figure in STAIRCASES}
        self.levels: dict[tuple[str, int], Level] = {}
        self.duals: dict[tuple[str, int], tuple[Floats, Floats]] = {}  # of the limits that cost material
        self.proofs: dict[tuple[str, int], Proof] = {}

    def lowest_limit(self, figure: str) -> int:
        """No item need be left open only if each fits one bar whole."""
        return int(figure == "open_stacks" or not self._relaxation.job.form.fits_whole)

    @property
    def rules_out_all(self) -> bool:
        """Whether it is proven that no plan keeps the job's own limits."""
        return self.floor(**self._limits) == UNLIMITED

    def floor(self, open_items: int = UNLIMITED, open_stacks: int = UNLIMITED) -> int:
        """The material that no plan within these limits goes below. UNLIMITED if there is no such plan."""
        return max(self._relaxation.floor, self._proof(open_items, open_stacks).material)

    def raise_floor(self, figure: str, limit: int, material: int) -> None:
        """Record a proof from elsewhere that no plan within a limit takes less than this material."""
        if material > self.floor(**{figure: limit}):
            self._record((figure, limit), Proof(material))

    def raise_to_front(self, plans: Sequence[Plan]) -> None:
        """Record that under each limit along `figures`, one of these plans takes the least material."""
        for figure in self._figures:
            lowest, price = self.lowest_limit(figure), self._relaxation.problem.price
            for limit in reversed(range(lowest, max(getattr(plan.tally, figure) for plan in plans))):
                if within := [price(plan.runs) for plan in plans if getattr(plan.tally, figure) <= limit]:
                    self.raise_floor(figure, limit, min(within))

    def record(self, level: Level) -> None:
        """Take over what a level has proved so far."""
        self._record(key := (level.figure, level.limit), level.proof)
        if level.solved and not level.tightenings and self._relaxation.floor < level.proof.material < UNLIMITED:
            self.duals[key] = level.duals()

    def bound(self) -> Bound:
        """The relaxation's bound with the floors, and raised to that of the job's own limits."""
        plain = self._relaxation.bound
        if not self.proofs:
            return plain
        if (own := self._proof(**self._limits)).material < UNLIMITED:
            floor = self._floor(0, own, plain)
            plain = replace(plain, bars=floor.bars, cost=floor.cost)
        steps = {key: tuple(self._steps(figure, plain)) for figure, key in STAIRCASES.items()}
        return replace(plain, by_open=steps["by_open"], by_stacks=steps["by_stacks"])

    def climb(self, work: Work, tighten: bool = False) -> None:
        """Raise floors until none is left to raise or the work is spent."""
        while not work.spent and (level := self.unsolved() or (self.loose(()) if tighten else None)):
            self.advance(level, work)
            self.record(level)

    def advance(self, level: Level, work: Work) -> None:
        """Work on one level. A new one starts with the columns of the limit below."""
        if level.lp is None:
            below = self.levels.get((level.figure, level.limit - 1))
            level.start([bar for bar in below.lp.bars if not bar.outer] if below and below.lp else [], work)
        if not level.exhausted:
            level.advance(work)

    def unsolved(self) -> Level | None:
        """The level whose relaxation is to be solved next. Limits rise until one has only the plain floor."""
        for key in self._wanted():
            if key not in self.levels:
                self.levels[key] = Level(self._relaxation, self._cuts, *key, self._master)
            if not (level := self.levels[key]).solved and not level.tightenings:
                return level
        return None

    def loose(self, plans: Sequence[Plan]) -> Level | None:
        """The first level that can be made tighter, and that none of these plans has closed."""
        return next((each for each in self.levels.values() if not each.exhausted and self.gap(each, plans)), None)

    def gap(self, level: Level, plans: Sequence[Plan]) -> int:
        """How much material lies between a level's floor and the best of these plans within its limit."""
        within = (plan for plan in plans if getattr(plan.tally, level.figure) <= level.limit)
        least = min((self._relaxation.problem.price(plan.runs) for plan in within), default=UNLIMITED)
        return least - self.floor(**{level.figure: level.limit})

    @cached_property
    def _cuts(self) -> MarkedCuts:
        return marked_cuts(self._relaxation.problem)

    def _wanted(self) -> Iterator[tuple[str, int]]:
        problem, items = self._relaxation.problem, self._relaxation.problem.items_left
        if not fits_store(problem):
            return
        for figure, limit in self._limits.items():
            if self.lowest_limit(figure) <= limit < min(items, _HIGHEST_LIMIT):
                yield figure, limit
        for figure in self._figures:
            for limit in range(self.lowest_limit(figure), min(items, _HIGHEST_LIMIT, self._limits.get(figure, items))):
                yield figure, limit
                if self.levels[figure, limit].proof.material <= self._relaxation.floor:
                    break

    def _record(self, key: tuple[str, int], proof: Proof) -> None:
        self.proofs[key] = self.proofs.get(key, proof).joined(proof)

    def _proof(self, open_items: int = UNLIMITED, open_stacks: int = UNLIMITED) -> Proof:
        """A floor holds for every lower limit, and no plan has more open items than open stacks."""
        most, joined = {"open_items": min(open_items, open_stacks), "open_stacks": open_stacks}, Proof()
        for (figure, limit), proof in self.proofs.items():
            joined = joined.joined(proof) if limit >= most[figure] else joined
        return joined

    def _steps(self, figure: str, plain: Bound) -> Iterator[Floor]:
        for limit in sorted(limit for name, limit in self.proofs if name == figure):
            own, proof = self.proofs[figure, limit], self._proof(**{figure: limit})
            # A file cannot hold an infinite floor, and no plan is there to compare it with.
            if proof.material < UNLIMITED:
                yield self._floor(limit, proof._replace(converged=own.converged), plain)

    def _floor(self, limit: int, proof: Proof, plain: Bound) -> Floor:
        relaxation = self._relaxation
        bars = max(plain.bars, proof.bars, relaxation.converted(proof.material, "bars"))
        cost = max(proof.cost, relaxation.converted(proof.material, "cost")) * relaxation.job.form.cost_step
        lp = max(plain.lp, float(f"{proof.lp:.9g}"))
        return Floor(limit, lp, bars, Exact(max(plain.cost, cost)), proof.converged)
