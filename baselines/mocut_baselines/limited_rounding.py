"""From the optimum of the relaxation with marks to a plan that keeps its limit, run by run in cutting order."""

from collections import Counter

from mocut.floors.marked_lp import MarkedLp
from mocut.model.figures import Cuts, Run
from mocut.patterns.problem import Column, Problem
from mocut.patterns.validity import fits


def rounded_within(lp: MarkedLp, figure: str, limit: int) -> list[Run] | None:
    """Cut the LP's patterns while the limit lets one come next, and a first-fit one if not. None if stock runs out."""
    problem, cuts = lp.rows.problem, lp.rows.cuts
    wanted = Counter[Column]()
    for (stock, held, _), bars in lp.used:
        pattern = sorted((int(cuts.items[cuts.places[cut]]), int(cuts.pieces[cut])) for cut in held)
        wanted[Column(stock, tuple(pattern))] += bars  # type: ignore[assignment]
    saw = _Saw(problem, figure == "open_stacks", limit)
    while any(saw.left):
        runs = [Run(saw.most(column, round(bars + 0.25)), *column) for column, bars in wanted.items()]
        # A pattern with no open item would hold the open ones up.
        runs = [run for run in runs if run.count and (not saw.open or any(item in saw.open for item, _ in run.cuts))]
        if not (run := min(runs, key=lambda run: (len(saw.in_work(run.cuts)), -run.count), default=saw.first_fit())):
            return None
        wanted[Column(run.stock, run.cuts)] -= run.count
        saw.cut(run)
    return saw.runs


class _Saw:
    """The runs so far, and what they leave."""

    def __init__(self, problem: Problem, counts_stacks: bool, limit: int) -> None:
        self._problem, self._counts_stacks, self._limit = problem, counts_stacks, limit
        self._sizes, self._supply = problem.sizes.tolist(), problem.supply.tolist()
        self._longest_first = sorted(range(len(self._sizes)), key=lambda item: -self._sizes[item])
        self.left: list[int] = problem.demand.tolist()
        self.open: set[int] = set()
        self.runs: list[Run] = []

    def in_work(self, cuts: Cuts) -> set[int]:
        return self.open.union(item for item, _ in cuts)

    def most(self, column: Column, bars: int) -> int:
        """How many of these bars can be cut now."""
        bars = max(0, min(bars, self._supply[column.stock], *(self.left[item] // n for item, n in column.cuts)))
        over = len(self.in_work(column.cuts)) - self._limit
        finished = 0 if self._counts_stacks else sum(self.left[item] == n for item, n in column.cuts)
        return bars if over <= 0 else min(bars, int(over <= finished))

    def first_fit(self) -> Run | None:
        """The open items and then the longest, on the stock that holds them at the best rate."""
        problem = self._problem
        columns = [column for stock, bars in enumerate(self._supply) if bars and (column := self._filled(stock)).cuts]
        best = min(columns, key=lambda column: problem.prices[column.stock] / self._load(column.cuts), default=None)
        return best and Run(self.most(best, self._supply[best.stock]), *best)

    def cut(self, run: Run) -> None:
        self.runs.append(run)
        self._supply[run.stock] -= run.count
        for item, pieces in run.cuts:
            self.left[item] -= run.count * pieces
        self.open = {item for item in self.in_work(run.cuts) if self.left[item]}

    def _filled(self, stock: int) -> Column:
        rules, cuts = self._problem.rules, tuple[tuple[int, int], ...]()
        for item in sorted(filter(self.left.__getitem__, self._longest_first), key=lambda item: item not in self.open):
            room, held = int(self._problem.capacities[stock]) - self._load(cuts), sum(n for _, n in cuts)
            pieces = min(self.left[item], room // self._sizes[item], rules.max_pieces - held)
            fuller = tuple(sorted([*cuts, (item, pieces)]))
            if pieces and fits(rules, 0, held + pieces, len(fuller)) and self.most(Column(stock, fuller), 1):
                cuts = fuller
        return Column(stock, cuts)

    def _load(self, cuts: Cuts) -> int:
        return sum(self._sizes[item] * pieces for item, pieces in cuts)
