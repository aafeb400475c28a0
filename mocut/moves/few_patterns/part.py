"""The part of a plan that is cut anew, as kernels see it, and how that part is chosen."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

import numpy as np

from mocut.model.figures import Run, pieces_made
from mocut.moves.move import MoveContext
from mocut.patterns.validity import PatternRules
from mocut.runtime.compiled import Floats, Ints, ints

_MOST_STOCK = 8
_POOL = 200
_MOST_ITEMS = 120
_NEW_ITEM_COST = 3.0

# numba compiles a helper anew for each constant that is passed to it, unless that goes through this.
variable = cast(Callable[[int], int], np.int64)


class Part(NamedTuple):
    """What is left to cut beside the runs that stay.

    `items` and `stock` are the job's numbers for its own. From `least` to `most` pieces of each item are wanted.
    No pattern's `values` add up to more than the `charges` of its stock: these are the LP's duals, in about bars.
    """

    items: Ints
    sizes: Ints
    least: Ints
    most: Ints
    values: Floats
    stock: Ints
    capacities: Ints
    prices: Ints
    supply: Ints
    charges: Floats
    rules: PatternRules

    def run(self, count: int, stock: int, pieces: Ints) -> Run:
        """A run of the job, from the part's own stock number and pieces of each item."""
        cuts = sorted((int(self.items[item]), int(pieces[item])) for item in np.flatnonzero(pieces))
        return Run(int(count), int(self.stock[stock]), tuple(cuts))

    def pattern(self, run: Run) -> tuple[int, Ints]:
        """The part's own stock number and pieces of each item, for a run of the job."""
        cuts = dict(run.cuts)
        return self.stock.tolist().index(run.stock), ints([cuts.get(item, 0) for item in self.items.tolist()])


def sample_part() -> Part:
    """A part of the right types, for a kernel's signature."""
    whole, real = ints([1]), np.ones(1)
    return Part(whole, whole, whole, whole, real, whole, whole, whole, whole, real, PatternRules())


def part_beside(kept: Sequence[Run], freed: Sequence[Run], context: MoveContext, rng: np.random.Generator) -> Part:
    """What the `freed` runs leave to do, longest item first. It has their stock, and a few other lengths at random."""
    form, relaxation = context.job.form, context.relaxation
    problem, made = relaxation.problem, ints(pieces_made(form, kept))
    least, most = np.maximum(ints(form.demand) - made, 0), ints(form.max_demand) - made
    # Under max_scrap, a piece that nobody needs may be what makes a pattern valid.
    items = np.flatnonzero(least + problem.banded * ints(pieces_made(form, freed)))
    items = items[np.argsort(-problem.sizes[items], kind="stable")]
    supply = problem.after(kept).supply
    usable = np.flatnonzero((supply > 0) & (problem.capacities >= problem.sizes.min()))
    used = {run.stock for run in freed}
    others = [stock for stock in rng.permutation(usable).tolist() if stock not in used]
    stock = ints([*sorted(used), *others[: max(1, _MOST_STOCK - len(used))]])
    charges = relaxation.surcharged_weights
    return Part(
        items=items,
        sizes=problem.sizes[items],
        least=least[items],
        most=most[items],
        values=relaxation.duals[items] / problem.unit,
        stock=stock,
        capacities=problem.capacities[stock],
        prices=problem.prices[stock],
        supply=supply[stock],
        charges=charges[stock],
        rules=form.rules,
    )


def one_run_each(runs: Sequence[Run]) -> list[Run]:
    """One run for each pattern, where that first appears."""
    counts: dict[Run, int] = {}
    for run in runs:
        pattern = run._replace(count=0)
        counts[pattern] = counts.get(pattern, 0) + run.count
    return [pattern._replace(count=count) for pattern, count in counts.items()]


def ruined(runs: Sequence[Run], size: int, shortness: float, rng: np.random.Generator) -> tuple[list[Run], list[Run]]:
    """The runs that stay, and up to `size` that are freed: short ones by `shortness`, and such as share items."""
    costs = shortness * np.log([run.count for run in runs]) - rng.gumbel(size=len(runs))
    pool = np.argsort(costs, kind="stable")[:_POOL].tolist()
    holders: dict[int, list[int]] = {}
    for place, number in enumerate(pool):
        for item, _ in runs[number].cuts:
            holders.setdefault(item, []).append(place)
    costs = costs[pool] + _NEW_ITEM_COST * np.array([len(runs[number].cuts) for number in pool])
    freed: set[int] = set()
    items = place = 0
    while len(freed) < min(size, len(pool)) and items < _MOST_ITEMS:
        freed.add(pool[place])
        costs[place] = np.inf
        for item, _ in runs[pool[place]].cuts:
            if item in holders:
                costs[holders.pop(item)] -= _NEW_ITEM_COST
                items += 1
        place = int(costs.argmin())
    return [run for number, run in enumerate(runs) if number not in freed], [runs[number] for number in sorted(freed)]
