"""Where a plan's pieces lie on their bars, and when its items are open."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mocut.display.cut_list import Row
from mocut.model.figures import pieces_made, work_in_progress
from mocut.model.job import Job
from mocut.model.plan import Plan

# Equal pieces under this share of their bar are drawn as one block, or only their edges would show.
_NARROWEST = 0.015


class Block(NamedTuple):
    """A stretch of a bar, in the job's units. A block of several `pieces` holds the kerfs between them.

    `extra` counts its pieces that are beyond the order, over all the bars of the run.
    """

    kind: Literal["piece", "kerf", "offcut", "kept", "end-trim"]
    start: float
    length: float
    item: int = -1
    pieces: int = 0
    extra: int = 0


def bar_blocks(job: Job, row: Row) -> list[Block]:
    """One bar of a run from end to end, with half of the end trim at either end."""
    kerf, edge = float(job.kerf), float(job.end_trim) / 2
    end = float(row.stock.length) - edge
    found = [Block("end-trim", 0, edge)]
    at = edge
    for cut in row.cuts:
        together = cut.pieces if float(cut.length) < _NARROWEST * float(row.stock.length) else 1
        length = together * float(cut.pitch) - kerf
        for piece in range(cut.pieces // together):
            # The last cut may run off the end.
            found += [
                Block("piece", at, length, cut.item, together, cut.extra if together > 1 else cut.extra_bars(piece)),
                Block("kerf", at + length, min(kerf, end - at - length)),
            ]
            at += length + kerf
    found += [Block("kept" if row.kept else "offcut", at, float(row.offcut)), Block("end-trim", end, edge)]
    return [block for block in found if block.length > 0]


@dataclass(frozen=True)
class Timeline:
    """All in bar numbers from 1, with both ends included.

    `stretches` gives, for each item in the order that they start, the bars on which it is cut without a break.
    `open_after` gives (first bar, last bar, items open after each of these bars).
    """

    stretches: dict[int, list[tuple[int, int]]]
    open_after: list[tuple[int, int, int]]


def timeline_of(plan: Plan) -> Timeline:
    """When each item of a plan is cut, and how many are open meanwhile."""
    stretches: dict[int, list[tuple[int, int]]] = {}
    open_after = []
    last = 0
    progress = work_in_progress(plan.runs, pieces_made(plan.job.form, plan.runs))
    for run, (in_work, still_open, _) in zip(plan.runs, progress, strict=True):
        first, last = last + 1, last + run.count
        for item, _ in run.cuts:
            own = stretches.setdefault(item, [])
            unbroken = own and own[-1][1] == first - 1
            own.append((own.pop()[0] if unbroken else first, last))
        if run.count > 1:
            open_after.append((first, last - 1, in_work))
        open_after.append((last, last, still_open))
    return Timeline(stretches, open_after)
