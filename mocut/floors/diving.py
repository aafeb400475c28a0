"""Plans with one item open, by diving on the columns of the relaxation with marks.

Each stage fixes the bars that the LP is surest of, wherever they will stand, and solves what is left.
"""

import math

import numpy as np

from mocut.floors.fragments import Fragments
from mocut.floors.marked_lp import MarkedLp
from mocut.floors.marks import END, MIDDLE, MarkedColumn, MarkedCuts, allowances, fits_store, marked_cuts
from mocut.floors.rows import FloorRows, Tightening
from mocut.floors.starts import lone_bars
from mocut.floors.valuation import Valuation
from mocut.model.figures import Run
from mocut.runtime.compiled import Floats, Ints
from mocut.runtime.work import Work

_ALLOWED = allowances("open_items", 1)
_SPLIT_ROWS, _ROUNDS = 2000, 12
_HURRY_SHARE = 0.12  # of the time left, kept for ending a dive in haste
_NOISE = 0.3
_TRIES_PER_STAGE, _DEAD_ENDS = 3, 12
_CLOSE_ENOUGH = 0.005  # bars


def dived(lp: MarkedLp, most: int, share: float, work: Work, rng: np.random.Generator) -> list[Run] | None:
    """Runs in cutting order, or None if none are found.

    A stage fixes about `share` of the bars in question, and is taken back if its LP then costs more than `most`.
    """
    whole, dead_ends = lp.rows.problem, 0
    path = [(lp, Fragments(whole))] * _TRIES_PER_STAGE
    last_seconds = _HURRY_SHARE * work.seconds_left
    while path and work.seconds_left:
        if work.seconds_left < last_seconds:
            work = work.part(0)
        lp, before = path.pop()
        fragments = before.copy()
        fixed = _fix_surest(lp, fragments, rng, 1.0 if work.spent else share)
        work.spend(1500 + 15 * len(lp.used))
        if not any(fragments.left):
            return fragments.sequence()
        moved = len(fragments.runs) > len(before.runs) or (fragments.marks_left < before.marks_left).any()
        rest = _residual_lp(lp, fragments, fixed, work) if moved else None
        if rest and rest.best and rest.bound <= (most - whole.price(fragments.runs)) / whole.unit + 1e-6:
            path += [(rest, fragments)] * _TRIES_PER_STAGE
        elif (dead_ends := dead_ends + 1) > _DEAD_ENDS or work.spent:
            break
    return None


def _residual_lp(earlier: MarkedLp, fragments: Fragments, fixed: Floats, work: Work) -> MarkedLp | None:
    """The LP of what the fragments leave, nearly solved. None if some item fits no stock that is left."""
    rest = fragments.problem.after(fragments.runs)
    if not fits_store(rest):
        return None
    cuts = marked_cuts(rest, fragments.marks_left)
    place = {item: place for place, item in enumerate(cuts.items.tolist())}
    ends = ((item, fragments.far_end[item]) for item in place if fragments.marks_left[item] == 1)
    barred = tuple((place[one], place[other]) for one, other in ends if one < other and other in place)
    outer_bars = max(0, earlier.rows.outer_bars and 2 - fragments.lone_ends)
    lp = MarkedLp(FloorRows(rest, cuts, Tightening(_SPLIT_ROWS, outer_bars, barred=barred)), _ALLOWED)
    bars = _carried_bars(earlier, lp.rows) + lone_bars(rest, cuts, _ALLOWED[0], lp.rows.usable)
    lp.start_from([_carried_valuation(earlier, cuts, fixed)], bars, work)
    for _ in range(1 if work.spent else _ROUNDS):
        if not lp.finished and lp.value - lp.bound > _CLOSE_ENOUGH:
            lp.advance(work)
    return lp


def _fix_surest(lp: MarkedLp, fragments: Fragments, rng: np.random.Generator, share: float) -> Floats:
    """Gives, for each item, the worth of the cuts that were fixed."""
    cuts, left, marks_left = lp.rows.cuts, fragments.left, fragments.marks_left
    assert lp.best
    described = list(zip(cuts.items[cuts.places].tolist(), cuts.pieces.tolist(), cuts.marks.tolist(), strict=True))
    most = dict(described[cut][:2] for cut in np.flatnonzero(cuts.marks == MIDDLE).tolist())
    marked = {described[cut][0] for column, _ in lp.used for cut in column.cuts if described[cut][2]}
    marks_left[[item for item in cuts.items.tolist() if item not in marked]] = 0
    plain = [len(column.cuts) == 1 and described[column.cuts[0]][2] == MIDDLE for column, _ in lp.used]
    amounts = np.array([bars for _, bars in lp.used])
    order = np.argsort(-np.minimum(amounts, 1) - _NOISE * rng.random(len(amounts)), kind="stable").tolist()
    wanted, worth, ended = math.ceil(share * amounts[np.logical_not(plain)].sum()), np.zeros(len(left)), set[int]()

    def fix(column: MarkedColumn, count: int) -> bool:
        if done := fragments.fix(column.stock, [described[cut] for cut in column.cuts], count):
            for cut in column.cuts:
                worth[described[cut][0]] += fragments.runs[-1].count * lp.best.cuts[cut]  # type: ignore[union-attr]
        return done

    for column in (lp.used[number][0] for number in order if not plain[number]):
        ends = [described[cut][:2] for cut in column.cuts if described[cut][2] == END]
        # Two END cuts of one item may belong to different splits. They agree if they leave only full bars.
        if (
            wanted > 0
            and not any(item in ended and (left[item] - n) % most[item] for item, n in ends)
            and fix(column, 1)
        ):
            wanted -= 1
            ended.update(item for item, _ in ends)
    for column, bars in (lp.used[number] for number in order if plain[number]):
        item, pieces, _ = described[column.cuts[0]]
        # A bar that is not full may yet take a whole item, so it waits until nothing else is left to fix.
        if not marks_left[item] and ((bars > 0.99 and left[item] >= pieces == most[item]) or not worth.any()):
            fix(column, max(1, int(bars + 0.01)))
    return worth


def _keys(cuts: MarkedCuts) -> Ints:
    return (cuts.items[cuts.places] * 3 + cuts.marks) << 32 | cuts.made


def _nearest(keys: Ints, among: Ints) -> Ints:
    """For each key, where `among` has the same item and marks with the most pieces that are no more, or else -1."""
    order = np.argsort(among)
    found = order[np.searchsorted(among, keys, "right", order) - 1]
    return np.where((among[found] >> 32 == keys >> 32) & (among[found] <= keys), found, -1)


def _carried_bars(earlier: MarkedLp, rows: FloorRows) -> list[MarkedColumn]:
    """The earlier stage's columns, cut down to what is left."""
    usable = np.flatnonzero(rows.usable)
    nearest = _nearest(_keys(earlier.rows.cuts), _keys(rows.cuts)[usable])
    now = np.where(nearest < 0, -1, usable[nearest]).tolist()
    end_of = np.where(rows.cuts.marks == END, rows.cuts.places, -1).tolist()
    barred = {tuple(sorted(pair)) for pair in rows.tightening.barred}
    bars = []
    for stock, cuts, outer in earlier.bars:
        kept = tuple([now[cut] for cut in cuts if now[cut] >= 0])
        if kept and tuple([end_of[cut] for cut in kept if end_of[cut] >= 0]) not in barred:
            bars.append(MarkedColumn(stock, kept, outer))
    return bars


def _carried_valuation(earlier: MarkedLp, cuts: MarkedCuts, fixed: Floats) -> Valuation:
    best, old = earlier.best, earlier.rows.cuts
    assert best
    worth = -fixed
    worth[old.items] += best.items
    return Valuation(best.cuts[_nearest(_keys(cuts), _keys(old))], worth[cuts.items], best.surcharges, best.outer)
