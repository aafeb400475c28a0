"""A plan as the workshop needs it: what to cut in which order, what to buy, and what goes back into store."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from mocut.model.figures import Run
from mocut.model.job import Job, Stock
from mocut.model.numbers import Exact
from mocut.model.plan import Plan


@dataclass(frozen=True)
class Cut:
    """`pieces` equal pieces side by side on one bar, of the job's item number `item`.

    Positions are measured from the end of the trimmed bar to the far end of a piece, where its cut begins.
    """

    item: int
    label: str | None
    length: Exact
    pieces: int
    first_position: Exact
    pitch: Exact  # from one cut to the next: the length and a kerf

    def position(self, piece: int) -> Exact:
        """Where the cut after one of these pieces begins, counting them from 0."""
        return Exact(self.first_position + piece * self.pitch)


@dataclass(frozen=True)
class Row:
    """One run: bars `first_bar` to `last_bar` are all cut alike, longest piece first."""

    number: int
    first_bar: int
    bars: int
    stock: Stock
    cuts: tuple[Cut, ...]
    offcut: Exact
    kept: bool  # the offcut reaches the job's `min_offcut`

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

    job: Job
    rows: tuple[Row, ...]
    purchases: tuple[Purchase, ...]
    offcuts: tuple[Offcut, ...]


def cut_list(plan: Plan) -> CutList:
    """The cut list of a plan. Offcuts are kept only when the job has a `min_offcut`."""
    job = plan.job
    rows = []
    taken: Counter[int] = Counter()
    kept: Counter[Exact] = Counter()
    first_bar = 1
    for number, run in enumerate(plan.runs, 1):
        offcut = plan.offcut(run)
        worth_keeping = job.min_offcut is not None and offcut >= job.min_offcut
        rows.append(Row(number, first_bar, run.count, job.stock[run.stock], _cuts(job, run), offcut, worth_keeping))
        first_bar += run.count
        taken[run.stock] += run.count
        if worth_keeping:
            kept[offcut] += run.count
    purchases = [Purchase(job.stock[stock], bars) for stock, bars in sorted(taken.items())]
    return CutList(
        job,
        tuple(rows),
        tuple(sorted(purchases, key=lambda purchase: purchase.from_store)),
        tuple(Offcut(length, count) for length, count in sorted(kept.items(), reverse=True)),
    )


def _cuts(job: Job, run: Run) -> tuple[Cut, ...]:
    cuts = []
    start = Fraction(0)
    for index, pieces in sorted(run.cuts, key=lambda cut: -job.form.sizes[cut[0]]):
        item = job.items[index]
        pitch = Exact(item.length + job.kerf)
        cuts.append(Cut(index, item.label, item.length, pieces, Exact(start + item.length), pitch))
        start += pieces * pitch
    return tuple(cuts)
