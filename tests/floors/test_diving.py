from contextlib import suppress

import numpy as np
import pytest

from floor_oracle import featured_job
from mocut import NoPlanError, Plan, generate
from mocut.floors.diving import dived
from mocut.floors.splits import SplitItems, cheapest_splits
from mocut.floors.staircase import Staircase
from mocut.lp import Relaxation
from mocut.model.form import UNLIMITED
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import ints
from mocut.runtime.work import Work


def dive(job):
    """The plan of one dive, if it gives one, and the floor in bars."""
    budget = Budget()
    staircase = Staircase(Relaxation(job, "cost", budget), ["open_items"])
    staircase.climb(Work(budget, 5e5), tighten=True)
    level = staircase.levels.get(("open_items", 1))
    runs = level and dived(level.lp, UNLIMITED, 0.3, Work(budget, 1e6), np.random.default_rng(1))
    return runs and Plan(job, runs), staircase.bound().floor(open_items=1).bars


def test_a_dive_gives_a_valid_plan_with_one_item_open():
    plans = []
    for job in filter(lambda job: job.max_scrap is None, map(featured_job, range(25))):
        with suppress(NoPlanError):
            plans += filter(None, dive(job)[:1])
    assert len(plans) >= 10
    assert max(plan.open_items for plan in plans) == 1


def test_a_dive_ends_near_the_floor():
    plan, floor = dive(generate(items=25, shortest=0.1, longest=0.5, mean_quantity=20, seed=4))
    assert floor <= plan.bars <= floor + 4


@pytest.mark.parametrize(("demand", "ends"), [(2, 2), (7, 2), (61, 2), (4, 1), (45, 1), (38, 0)])
def test_the_cheapest_split_is_that_of_a_plain_table(demand, ends):
    most = min(4, demand - (ends == 2))
    middle, end = np.random.default_rng(demand).uniform(0.5, 1, (2, most)) * np.arange(1, most + 1)
    least = [0.0]
    for amount in range(1, demand + 1):
        least.append(min(least[amount - n] + middle[n - 1] for n in range(1, min(most, amount) + 1)))
    for _ in range(ends):
        options = [
            [least[amount - n] + end[n - 1] for n in range(1, min(most, amount) + 1)] for amount in range(demand + 1)
        ]
        least = [min(each, default=np.inf) for each in options]
    values = np.append(middle, end)
    worths, counts = cheapest_splits(SplitItems(*ints([[0], [demand], [ends], [most]])), values)
    best = counts[0, worths[0].argmin(), : 2 * most]
    assert worths.min() == pytest.approx(least[demand]) == best @ values
    assert (best @ np.tile(np.arange(1, most + 1), 2), best[most:].sum()) == (demand, ends)
