"""The whole front of a tiny job, for any objectives, ranges of demand and hard limits."""

import itertools
import math

from mocut.exact.labels import LabelSearch, Option
from mocut.method import Search
from mocut.model.plan import Plan
from mocut.patterns.enumeration import all_patterns, scarce_stock

_MOST_ITEMS = 24
_MOST_PATTERNS = 5_000


class TinySearch:
    """One label search for each choice of quantities within the ranges. `steps` is a rough count of its work."""

    def __init__(self, search: Search) -> None:
        self._search = search
        form = search.job.form
        self._quantities = [range(least, most + 1) for least, most in zip(form.demand, form.max_demand, strict=True)]
        self._options: list[Option] = []
        self._scarce = scarce_stock(form)
        self.steps = math.inf
        self.finished = False
        if len(form.sizes) <= _MOST_ITEMS and (patterns := all_patterns(form, form.max_demand, _MOST_PATTERNS)):
            store = {stock: number for number, stock in enumerate(self._scarce)}
            for index, stock in enumerate(patterns.stocks.tolist()):
                self._options.append(Option(stock, patterns.cuts(index), store.get(stock)))
            self.steps = self._labels(True).steps(form.max_demand) * math.prod(map(len, self._quantities))

    def run(self, most_steps: float = math.inf) -> bool:
        """Offer the front, or if it is empty the plans closest to the hard limits. False if cut short."""
        search = self._search
        share = most_steps / math.prod(map(len, self._quantities))
        # A second try is worth making only with many more steps.
        self.steps = max(self.steps, 4 * most_steps)
        for keep_limits in (True, False):
            labels = self._labels(keep_limits)
            for made in itertools.product(*self._quantities):
                if (found := labels.plans(made, search.budget, share)) is None:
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
