"""The label of a partial plan: its figures, all minimised, as the bit fields of one whole number.

One addition then extends all the sums. With a guard bit above each field, one subtraction compares all the fields.
A peak is written in unary, so that the higher of two is their bitwise or.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mocut.model.archive import preference
from mocut.model.figures import Run
from mocut.model.job import Job
from mocut.model.objectives import Objectives
from mocut.model.plan import Plan

# By label: the tie-break of its best partial plan, and that plan.
Labels = dict[int, tuple[int, Any]]
# What a run adds to the sums of a label, its peaks, and what it adds to the tie-break.
Added = tuple[int, int, int]

_PEAKS = ("open_items", "open_stacks")
_ORDERED = {*_PEAKS, "interruptions", "misplaced"}
_SUM_BITS = 64
_SUM_ZERO = 2**62  # some sums are negative


class LabelFigures:
    """The figures that matter to a search. `ordered` says whether the order of the bars does."""

    def __init__(
        self, job: Job, objectives: Objectives, offcuts: Sequence[int], fixed_bars: bool, keep_limits: bool
    ) -> None:
        self._form = form = job.form
        chosen = ["trim" if name == "trim_percent" else name for name in objectives.names if name not in objectives.own]
        wanted = dict.fromkeys([*chosen, *job.limits])
        if "trim_percent" in objectives and form.has_ranges:
            wanted["shortfall"] = None  # for one trim, the percentage falls as more is made
        if fixed_bars:
            wanted.pop("patterns", None)
        self.ordered = bool(objectives.own or wanted.keys() & _ORDERED)
        self._ranks = {offcut: rank for rank, offcut in enumerate(sorted({0, *offcuts}))}
        self._sums: dict[str, int] = {}  # the lowest bit of each field
        self._peaks: dict[str, int] = {}
        self.start = self._guards = self._decisive = self._most = self._maximised = 0
        self._chosen = chosen
        self._rivals: list[tuple[int, int]] = []
        unit = 1
        for name in wanted:
            limit = job.limits.get(name) if keep_limits else None
            # In any order, the bar with the longest offcut can go last.
            if name in (_PEAKS if self.ordered else ("last_trim",)):
                bits, self._peaks[name] = len(form.sizes if self.ordered else self._ranks), unit
                most = (1 << (bits if limit is None else min(limit, bits))) - 1
                self._maximised |= most * unit * (not self.ordered)
            else:
                bits, self._sums[name] = _SUM_BITS, unit
                most = (1 << bits) - 1 if limit is None else _SUM_ZERO + min(limit, _SUM_ZERO)
                self.start += _SUM_ZERO * unit
                self._decisive |= ((1 << bits) - 1) * unit * (name in chosen)
            self._most |= most * unit
            self._guards |= unit << bits
            unit <<= bits + 1
        self.start |= self._maximised

    def __contains__(self, name: str) -> bool:
        return name in self._sums or name in self._peaks

    def unit(self, name: str) -> int:
        """What one more of a figure that adds up adds to a label. 0 if it does not matter."""
        return self._sums.get(name, 0)

    def of_run(self, run: Run, offcut: int, is_last: bool, others: Mapping[str, int]) -> Added:
        """`others` are the run's `surplus`, `open_items` and `open_stacks`."""
        form, (count, stock, cuts) = self._form, run
        trim = form.stock_lengths[stock] - sum([pieces * (form.sizes[item] - form.kerf) for item, pieces in cuts])
        figures = {
            "bars": count,
            "trim": count * trim,
            "cost": count * form.costs[stock],
            "scrap": count * (trim - offcut * (offcut >= form.min_offcut)),
            "trim_bars": count * (offcut > 0),
            "last_trim": -offcut * is_last if self.ordered else self._ranks[offcut],
            "shortfall": -others["surplus"],
            **others,
        }
        new_stock = 0 if form.remnants[stock] else count * form.stock_lengths[stock]
        return (*self._packed(figures), _tie_break(figures["surplus"], figures["cost"], new_stock))

    def compete_with(self, plans: Iterable[Plan]) -> None:
        """From now on, drop the labels that can only end in something that one of these plans beats."""
        if not self.ordered or "shortfall" in self:
            return
        for plan in plans:
            # A label does not know its last trim yet, so the plan must make up for the longest there is.
            figures = {name: getattr(plan.tally, name) for name in self._chosen}
            figures |= {"last_trim": max(self._ranks) - plan.tally.last_trim} if "last_trim" in figures else {}
            sums, peaks = self._packed(figures)
            self._rivals.append((self.start + sums | peaks, _tie_break(*preference(plan)[:3])))

    def extend(self, labels: Labels, run: Run, added: Added, to_come: int, extended: Labels) -> None:
        """Add a run to each label, and keep those that neither a rival nor another in `extended` makes needless.

        `to_come` is what any further runs add at least. A lead in an objective that adds up lasts to the end. Any
        other may not, and then the tie-break counts.
        """
        guards, decisive, maximised, (sums, peaks, tie_break) = self._guards, self._decisive, self._maximised, added
        for label, (tie, trail) in labels.items():
            new, tie = ((label + sums) ^ maximised | peaks) ^ maximised, tie + tie_break
            best = new + to_come
            if (self._most | guards) - best & guards != guards:
                continue
            for old, old_tie in self._rivals:
                if (best | guards) - old & guards == guards and (old_tie <= tie or (old ^ best) & decisive):
                    break
            else:
                self._keep(new, tie, (run, trail), extended)

    def _keep(self, new: int, tie: int, trail: object, labels: Labels) -> None:
        guards, decisive, needless = self._guards, self._decisive, []
        for old, (old_tie, _) in labels.items():
            if (new | guards) - old & guards == guards and (old_tie <= tie or (old ^ new) & decisive):
                return
            if (old | guards) - new & guards == guards and (tie <= old_tie or (old ^ new) & decisive):
                needless.append(old)
        for old in needless:
            del labels[old]
        labels[new] = tie, trail

    def _packed(self, figures: Mapping[str, int]) -> tuple[int, int]:
        sums = sum([figures.get(name, 0) * unit for name, unit in self._sums.items()])
        return sums, sum([((1 << figures.get(name, 0)) - 1) * unit for name, unit in self._peaks.items()])


def _tie_break(surplus: int, cost: int, new_stock: int) -> int:
    """The start of the archive's preference among plans that tie in every objective, as one number."""
    return (((surplus << _SUM_BITS) + cost) << _SUM_BITS) + new_stock
