"""A chromosome under construction, and the first-fit encoder of Khan & Hinterding (1996), section 2.2.1."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from mocut.model.figures import Cuts
from mocut.model.job import Job
from mocut.model.plan import Plan

# One bar: its stock, and what is cut from it.
Gene = tuple[int, Cuts]

_SHUFFLED_TRIES = 3
_TOP_UP_CHANCE = 0.75
_EXTRA_PIECE_CHANCE = 0.2


def genes_of(plan: Plan) -> list[Gene]:
    """A plan bar by bar."""
    genes: list[Gene] = []
    for count, stock, cuts in plan.runs:
        genes += [(stock, cuts)] * count
    return genes


class Child:
    """Genes copied so far, with the pieces and the bars that they leave."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.genes: list[Gene] = []
        self.allowed = list(job.form.max_demand)
        self.supply = list(job.form.supply)

    def copy(self, genes: Iterable[Gene]) -> None:
        """Append each gene whose pieces and bar are still to be had."""
        allowed, supply = self.allowed, self.supply
        for gene in genes:
            stock, cuts = gene
            for item, pieces in cuts:
                if pieces > allowed[item]:
                    break
            else:
                if supply[stock]:
                    supply[stock] -= 1
                    for item, pieces in cuts:
                        allowed[item] -= pieces
                    self.genes.append(gene)

    def completed(self, rng: np.random.Generator, site: int | None = None) -> Plan | None:
        """The plan with the missing pieces encoded at `site`, or at the end. None if the store keeps running out."""
        for _ in range(_SHUFFLED_TRIES):
            if plan := self._with(_Encoder(self, rng).genes(), site):
                return plan
        # Long pieces are the ones that a short store strands.
        return self._with(_Encoder(self, rng, longest_first=True).genes(), site)

    def item_by_item(self, rng: np.random.Generator) -> Plan | None:
        """The plan that finishes each missing item before it starts the next, if the store allows."""
        return self._with(_Encoder(self, rng, longest_first=True, next_fit=True).genes(), None)

    def _with(self, new: list[Gene] | None, site: int | None) -> Plan | None:
        if new is None:
            return None
        genes = self.genes + new if site is None else self.genes[:site] + new + self.genes[site:]
        return Plan(self.job, [(len(list(bars)), *gene) for gene, bars in groupby(genes)])


class _Encoder:
    """First fit over a shuffled list of the pieces that a child lacks, on stock chosen at random.

    The list is held as one queue of places per item, with the items sorted by size. The first piece that fits
    is then the earliest head among the queues of the items that fit. With `next_fit`, no piece jumps the list.
    """

    def __init__(
        self, child: Child, rng: np.random.Generator, longest_first: bool = False, next_fit: bool = False
    ) -> None:
        self.form = form = child.job.form
        self.rng, self.longest_first, self.next_fit = rng, longest_first, next_fit
        self.supply = list(child.supply)
        self.store = sorted((s for s, bars in enumerate(self.supply) if bars), key=form.capacities.__getitem__)
        wanted, self.optional = self._pieces(child.allowed)
        self.items = sorted(wanted, key=form.sizes.__getitem__)
        self.sizes = [form.sizes[item] for item in self.items]
        ranks = [rank for rank, item in enumerate(self.items) for _ in range(wanted[item])]
        if longest_first:
            ranks.reverse()
        else:
            rng.shuffle(ranks)
        self.end = self.pieces_left = len(ranks)
        self.queues = [[self.end] for _ in self.items]
        for place in reversed(range(self.end)):
            self.queues[ranks[place]].append(place)
        self.heads = np.array([queue.pop() for queue in self.queues], dtype=np.int64)

    def _pieces(self, allowed: list[int]) -> tuple[dict[int, int], dict[int, int]]:
        """By item: the pieces that must be cut, and those that a range of demand lets fill the offcuts."""
        form, rng = self.form, self.rng
        if not form.has_ranges:
            return {item: pieces for item, pieces in enumerate(allowed) if pieces}, {}
        spare = [
            min(left, most - least) for left, least, most in zip(allowed, form.demand, form.max_demand, strict=True)
        ]
        if any(spare) and rng.random() < _EXTRA_PIECE_CHANCE:
            spare[rng.choice(np.flatnonzero(spare))] -= 1
        wanted = {item: left - spare[item] for item, left in enumerate(allowed) if left > spare[item]}
        fillers = rng.permutation(np.flatnonzero(spare)).tolist() if rng.random() < _TOP_UP_CHANCE else []
        return wanted, {item: spare[item] for item in fillers}

    def genes(self) -> list[Gene] | None:
        """The new bars, or None when pieces are left that no bar in store holds."""
        genes = []
        shortest = 0
        while self.pieces_left:
            while self.heads[shortest] == self.end:
                shortest += 1
            stock = self._take_bar(self.sizes[self.heads.argmin() if self.longest_first else shortest])
            if stock is None:
                return None
            genes.append((stock, self._fill(self.form.capacities[stock], self.sizes[shortest])))
        return genes

    def _take_bar(self, size: int) -> int | None:
        store = self.store
        place = bisect_left(store, size, key=self.form.capacities.__getitem__)
        if place == len(store):
            return None
        if place < len(store) - 1:
            place += int(self.rng.random() * (len(store) - place))
        stock = store[place]
        self.supply[stock] -= 1
        if not self.supply[stock]:
            del store[place]
        return stock

    def _fill(self, room: int, shortest: int) -> Cuts:
        cuts: dict[int, int] = {}
        rules, heads = self.form.rules, self.heads
        knives = rules.max_pieces
        while knives and room >= shortest:
            fitting = heads[: bisect_right(self.sizes, room)]
            if len(cuts) == rules.max_distinct:
                fitting = np.where(np.isin(self.items[: len(fitting)], list(cuts)), fitting, self.end)
            rank = fitting.argmin()
            if fitting[rank] == self.end or (self.next_fit and rank != heads.argmin()):
                break
            heads[rank] = self.queues[rank].pop()
            item = self.items[rank]
            cuts[item] = cuts.get(item, 0) + 1
            room -= self.sizes[rank]
            knives -= 1
            self.pieces_left -= 1
        if not self.next_fit:
            self._top_up(cuts, room, knives)
        return tuple(sorted(cuts.items()))

    def _top_up(self, cuts: dict[int, int], room: int, knives: int) -> None:
        for item, spare in self.optional.items():
            pieces = min(spare, room // self.form.sizes[item], knives)
            if pieces and (item in cuts or len(cuts) < self.form.rules.max_distinct):
                cuts[item] = cuts.get(item, 0) + pieces
                self.optional[item] -= pieces
                room -= pieces * self.form.sizes[item]
                knives -= pieces
