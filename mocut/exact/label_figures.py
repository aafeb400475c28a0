"""What the label of a partial plan holds, and when one label makes another needless."""

import math
from operator import le
from typing import TypeVar

from mocut.model.figures import Run
from mocut.model.job import Job
from mocut.model.objectives import Objectives

Label = tuple[int, ...]
_Kept = TypeVar("_Kept")

_PEAKS = ("open_items", "open_stacks")
_ORDERED = {*_PEAKS, "interruptions", "misplaced"}
# As in the archive's preference among plans that tie in every objective.
_TIE_BREAKS = ("surplus", "cost", "new_stock")


class LabelFigures:
    """A label has a number for each of `names`: tie-breaks, objectives that add up, other such figures, and peaks.

    The first `sums` of them add up, and the others combine by `peak`. No label may exceed `most`, if that is given.
    """

    def __init__(self, job: Job, objectives: Objectives, fixed_bars: bool, keep_limits: bool) -> None:
        self._form = form = job.form
        chosen = ["trim" if name == "trim_percent" else name for name in objectives.names if name not in objectives.own]
        wanted = dict.fromkeys([*chosen, *job.limits])
        if "trim_percent" in objectives and form.has_ranges:
            wanted["shortfall"] = None  # for one trim, the percentage falls as more is made
        if fixed_bars:
            wanted.pop("patterns", None)
        self.ordered = bool(objectives.own or wanted.keys() & _ORDERED)
        # In any order, the bar with the longest offcut can go last.
        peaks = [name for name in wanted if name in (_PEAKS if self.ordered else ("last_trim",))]
        sums = [name for name in wanted if name not in peaks]
        self.names = [*_TIE_BREAKS, *sums, *peaks]
        self.sums, self.peak = len(self.names) - len(peaks), max if self.ordered else min
        self.start: Label = (0,) * len(self.names)
        self.most = [job.limits.get(name, math.inf) for name in self.names] if job.limits and keep_limits else []
        self._wanted = set(wanted)
        self._decisive = len(_TIE_BREAKS) + sum(name in chosen for name in sums)

    def __contains__(self, name: str) -> bool:
        return name in self._wanted

    def of_run(self, run: Run, offcut: int, is_last: bool) -> dict[str, int]:
        """What a run adds to the figures that do not depend on the runs before it."""
        form, (count, stock, cuts) = self._form, run
        trim = form.stock_lengths[stock] - sum([pieces * (form.sizes[item] - form.kerf) for item, pieces in cuts])
        return {
            "bars": count,
            "trim": count * trim,
            "cost": count * form.costs[stock],
            "new_stock": 0 if form.remnants[stock] else count * form.stock_lengths[stock],
            "scrap": count * (trim - offcut * (offcut >= form.min_offcut)),
            "trim_bars": count * (offcut > 0),
            "last_trim": -offcut if is_last or not self.ordered else 0,
        }

    def keep(self, labels: dict[Label, _Kept], new: Label, kept: _Kept) -> None:
        """Add a label, unless another makes it needless, and drop those that it makes needless."""
        if new in labels or any(self._outdoes(old, new) for old in labels):
            return
        for old in [old for old in labels if self._outdoes(new, old)]:
            del labels[old]
        labels[new] = kept

    def _outdoes(self, one: Label, other: Label) -> bool:
        """A lead in an objective that adds up lasts to the end. Any other may not, and then the tie-breaks count."""
        first, last = len(_TIE_BREAKS), self._decisive
        return all(map(le, one[first:], other[first:])) and (
            one[:first] <= other[:first] or one[first:last] != other[first:last]
        )
