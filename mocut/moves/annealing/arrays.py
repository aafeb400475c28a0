"""The records that annealing works on. They are made in Python, which keeps its kernel quick to compile."""

from typing import Any, NamedTuple

import numpy as np

from mocut.patterns.validity import PatternRules
from mocut.runtime.compiled import Ints, Records, ints, new_record, record_type

SLOTS = 8

# `made` is the output of the current plan. The fields after it are scratch for one step.
ITEM = record_type("size least most first_bar last_bar key made trial_made so_far last_seen pooled")
STOCK = record_type("capacity length cost price supply key used trial_used")
# Equal patterns have equal keys.
RUN = record_type("count stock load key distinct")
CUT = record_type("item pieces")
# A run being changed, which will go before the run at `place`, and the run that was lifted into it.
SLOT = record_type("count stock place room pieces distinct old_count old_stock old_place")
# An item of the lifted runs. `least` and `most` say by how much its output may change, until a recombination makes
# them its demand. The fields from `rank` on are that one's, and the `later` ones are over the entries after this.
POOLED = record_type("item size least most rank later_load later_smallest later_largest need")
# The pieces of one pooled item in one slot. `beyond` is the most that the later slots could give of that item.
CELL = record_type("pieces low high untried beyond")
# `work` and `spare` are the work and the price left to spend. If `grouped`, a pattern joins its like in the plan.
SETTINGS = record_type("kerf min_offcut open_limit stack_limit ordered grouped recombining_percent work spare")
TERM = record_type(floats="weight penalty allowance start")


class Terms(NamedTuple):
    """What is weighed. The two excesses add up, over the runs, what lies above the limits of the settings.

    `trim_spread` and `crowding` lead the way across plateaus: one falls as trim gathers on few bars, the other as the
    patterns hold less in all.
    """

    bars: float
    trim: float
    cost: float
    trim_percent: float
    scrap: float
    trim_bars: float
    last_trim: float
    setups: float
    interruptions: float
    misplaced: float
    open_excess: float
    stack_excess: float
    trim_spread: float
    crowding: float
    surplus: float


class PlanArrays(NamedTuple):
    """A plan: its runs, and a row of cuts for each. Only some leading rows are in use."""

    runs: Records
    cuts: Records


class Annealer(NamedTuple):
    """The job, and the scratch of one step. `cells` has a row per entry of the pool, and a column per slot."""

    settings: Any
    rules: PatternRules
    random: Ints
    items: Records
    stock: Records
    slots: Records
    pool: Records
    cells: Records


class PlanBuffers(NamedTuple):
    """`start` is the plan to anneal, and `best` takes the best one met. The other two are scratch."""

    start: PlanArrays
    best: PlanArrays
    other: PlanArrays
    fresh: PlanArrays


def new_annealer(settings: Any, rules: PatternRules, random: Ints, items: Records, stock: Records) -> Annealer:
    """Its pool has one entry to spare, for sorting."""
    scratch = np.zeros(SLOTS, SLOT), np.zeros(len(items) + 1, POOLED), np.zeros((len(items), SLOTS), CELL)
    return Annealer(settings, rules, random, items, stock, *scratch)


def new_buffers(runs: int, distinct: int) -> PlanBuffers:
    """Room for so many runs, of so many different items each."""
    return PlanBuffers(*(PlanArrays(np.empty(runs, RUN), np.empty((runs, distinct), CUT)) for _ in PlanBuffers._fields))


def sample_arguments() -> tuple[object, ...]:
    """Arguments of the types that the kernel takes."""
    one = ints([0])
    annealer = new_annealer(new_record(SETTINGS), PatternRules(), one, np.zeros(1, ITEM), np.zeros(1, STOCK))
    return annealer, new_buffers(1, 1), 1, np.zeros(1, TERM), one
