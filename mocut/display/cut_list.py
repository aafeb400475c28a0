"""A plan as the workshop needs it: what to cut in which order, what to buy, and what goes back into store."""

from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from mocut.model.figures import load
from mocut.model.job import Job, Stock
from mocut.model.numbers import Exact
from mocut.model.plan import Plan


class Cut(NamedTuple):
    """`pieces` equal pieces side by side on one bar, of the job's item number `item`.

    Positions are measured from the end of the trimmed bar to the far end of a piece, where its cut begins.
    """

    item: int
    label: str | None
    length: Exact
    pieces: int
    first_position: Exact
    pitch: Exact  # from one cut to the next: the length and a kerf
    extra: int = 0  # of these pieces in the whole run, those beyond the item's quantity. They are the last ones cut

    def extra_bars(self, piece: int) -> int:
        """On how many of the run's last bars one of these pieces is extra, counting them from 0."""
        return self.extra // self.pieces + (piece >= self.pieces - self.extra % self.pieces)

    def position(self, piece: int) -> Exact:
        """Where the cut after one of these pieces begins, counting them from 0."""
        if not piece:
            return self.first_position
        # In whole numbers, which is several times as fast as with fractions.
        (first, under_first), (pitch, under_pitch) = (
            self.first_position.as_integer_ratio(),
            self.pitch.as_integer_ratio(),
        )
        return Exact(first * under_pitch + piece * pitch * under_first, under_first * under_pitch)


class Row(NamedTuple):
    """One run: bars `first_bar` to `last_bar` are all cut alike, longest piece first."""

    number: int
    first_bar: int
    bars: int
    stock: Stock
    cuts: tuple[Cut, ...]
    offcut: Exact
    kept: bool  # the offcut reaches the job's `min_offcut`
    bundles: int | None = None  # if the bars are cut several at a time

    @property
    def last_bar(self) -> int:
        return self.first_bar + self.bars - 1


@dataclass(frozen=True)
class Purchase:
    """The bars taken of one stock. Stock with a quantity is in store, and the rest has to be bought."""

    stock: Stock
    bars: int

    @property
    def from_store(self) -> bool:
        return self.stock.quantity is not None

    @property
    def length(self) -> Exact:
        """The length of all these bars."""
        return Exact(self.bars * self.stock.length)

    @property
    def cost(self) -> Exact | None:
        """The price of all these bars, or None when the stock has no price."""
        return None if self.stock.cost is None else Exact(self.bars * self.stock.cost)


@dataclass(frozen=True)
class Offcut:
    """`count` offcuts of one length that go back into store."""

    length: Exact
    count: int


@dataclass(frozen=True)
class CutList:
    """Rows in cutting order, purchases with those to buy first, and the offcuts to keep, longest first."""

    plan: Plan
    purchases: tuple[Purchase, ...]
    offcuts: tuple[Offcut, ...]

    @property
    def job(self) -> Job:
        return self.plan.job

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """Made when asked for, since a report needs all but these of every plan of a front."""
        job, form = self.job, self.job.form
        length = cache(lambda steps: Exact(steps * form.step))
        rows, first_bar, wanted = [], 1, list(form.demand)
        for number, run in enumerate(self.plan.runs, 1):
            cuts, used = [], 0
            for index, pieces in sorted(run.cuts, key=lambda cut: -form.sizes[cut[0]]):
                item, size = job.items[index], form.sizes[index]
                ordered = min(wanted[index], run.count * pieces)
                wanted[index] -= ordered
                position, extra = length(used + size - form.kerf), run.count * pieces - ordered
                cuts.append(Cut(index, item.label, item.length, pieces, position, length(size), extra))
                used += pieces * size
            offcut = form.offcut(run.stock, used)
            kept = offcut >= form.min_offcut
            stock, bundles = job.stock[run.stock], run.count // form.bundle if form.bundle > 1 else None
            rows.append(Row(number, first_bar, run.count, stock, tuple(cuts), length(offcut), kept, bundles))
            first_bar += run.count
        return tuple(rows)


def cut_list(plan: Plan) -> CutList:
    """The cut list of a plan. Offcuts are kept only when the job has a `min_offcut`."""
    job, form = plan.job, plan.job.form
    taken: Counter[int] = Counter()
    kept: Counter[int] = Counter()
    for count, stock, cuts in plan.runs:
        taken[stock] += count
        if job.min_offcut and (offcut := form.offcut(stock, load(form, cuts))) >= form.min_offcut:
            kept[offcut] += count
    purchases = [Purchase(job.stock[stock], bars) for stock, bars in sorted(taken.items())]
    return CutList(
        plan,
        tuple(sorted(purchases, key=lambda purchase: purchase.from_store)),
        tuple(Offcut(Exact(steps * form.step), count) for steps, count in sorted(kept.items(), reverse=True)),
    )
