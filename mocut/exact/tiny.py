"""The whole front of a tiny job, for any objectives, ranges of demand and hard limits."""

import math

from mocut.exact.labels import LabelSearch, Option
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.patterns.enumeration import all_patterns, scarce_stock

# A job of no more pieces, optional ones included, is searched whatever the estimate of its steps.
FEW_PIECES = 12
MOST_STEPS = 2 * 10**6

_MOST_ITEMS = 24
_MOST_PATTERNS = 5_000


class TinySearch:
    """A label search over every pattern of the job. `steps` is a rough count of its work."""

    def __init__(self, search: Search) -> None:
        self._search = search
        form = search.job.form
        self._options: list[Option] = []
        self._scarce = scarce_stock(form)
        self.has_few_pieces = sum(form.max_demand) <= FEW_PIECES
        self.steps = math.inf
        self.finished = False
        most_patterns = len(form.supply) * 2**FEW_PIECES if self.has_few_pieces else _MOST_PATTERNS
        if len(form.sizes) <= _MOST_ITEMS and (patterns := all_patterns(form, form.max_demand, most_patterns)):
            store = {stock: number for number, stock in enumerate(self._scarce)}
            for index, stock in enumerate(patterns.stocks.tolist()):
                self._options.append(Option(stock, patterns.cuts(index), store.get(stock)))
            self.steps = min(
                self._labels(True).steps(),
                MOST_STEPS if self.has_few_pieces and not search.objectives.own else math.inf,
            )

    def run(self, most_steps: float = math.inf) -> bool:
        """Offer the front, or if it is empty the plans closest to the hard limits. False if cut short."""
        search = self._search
        # A second try is worth making only with many more steps.
        self.steps = max(self.steps, 4 * most_steps)
        for keep_limits in (True, False) if search.job.limits else (True,):
            if (found := self._labels(keep_limits).plans(search.budget, most_steps, search.archive.plans)) is None:
                return not keep_limits
            for runs in found:
                if search.spent:
                    return not keep_limits
                search.offer(Plan(search.job, runs))
            if search.archive:
                break
        self.finished = True
        return True

    def _labels(self, keep_limits: bool) -> LabelSearch:
        job = self._search.job
        stores = [job.form.supply[stock] for stock in self._scarce]
        return LabelSearch(job, self._search.objectives, self._options, stores, keep_limits=keep_limits)
