"""Jobs, fronts and plans as lines for the terminal."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from mocut.cli.console import wrapped
from mocut.cli.layout import GLUE, abridged, columns
from mocut.display import summary
from mocut.display.choice import balanced_text, choice_cells, choice_headings
from mocut.display.cut_list import Purchase, Row, cut_list
from mocut.display.floors import floor_text, staircase_rows, standing_cells, standing_headings
from mocut.display.shortage import shortage_texts
from mocut.display.summary import counted, length_with_unit
from mocut.display.tables import front_columns, item_text, rule_columns
from mocut.model.bound import STAIRCASES
from mocut.model.figures import FIGURES, pieces_made
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Bound, Result, lp_figure

_PLANS_SHOWN = 20
_RUNS_SHOWN = 40
_ENTRIES_SHOWN = 12
_LONGEST_LABEL = 20
_LONGEST_EXTRA = 30


class View:
    """Lays out for `width` columns. Long tables and lists are abridged, unless `whole`."""

    def __init__(self, width: int, whole: bool = False) -> None:
        self.width, self.whole = width, whole

    def paragraph(self, text: str) -> list[str]:
        return wrapped(text, self.width, "  ")

    def job(self, job: Job) -> list[str]:
        """What is to be cut, from what."""
        lengths = [length_with_unit(job, length) for length in dict.fromkeys(entry.length for entry in job.stock)]
        stock = f"stock of {' or '.join(lengths)}" if len(lengths) <= 4 else counted(len(lengths), "stock length")
        losses = (("kerf", job.kerf), ("end trim", job.end_trim))
        saw = "".join(f", {name} {length_with_unit(job, loss)}" for name, loss in losses if loss)
        name = f"{_shortened(job.name, 60)}: " if job.name else ""
        uncut = (
            f" This is part of the order, which has {more:,} more."
            if (more := sum(i.quantity for i in job.uncut))
            else ""
        )
        return self.paragraph(
            f"{name}{counted(job.pieces, 'piece')} of {counted(len(job.items), 'item')}, from {stock}{saw}.{uncut}"
        )

    def search(self, result: Result) -> list[str]:
        """Who searched, for how long, and why it stopped."""
        work = f"{counted(result.evaluations, 'evaluation')} in {result.seconds:.1f} s"
        ending = summary.STOPPED[result.stopped]
        if isinstance(start := result.statistics.get("start"), dict) and start.keys() >= {"given", "within_limits"}:
            work += f", going on from {start['within_limits']} of {start['given']} earlier plans"
        return self.paragraph(f"Method {result.method}, seed {result.seed}: {work}. It stopped because {ending}.")

    def front(self, result: Result) -> Iterator[str]:
        """The shortlist as a table, then the bound and the trade-off in words."""
        job, names = result.job, list(dict.fromkeys([*front_columns(result), *result.plans[0].extra]))
        shortlist = {id(plan) for plan in result.shortlist}
        # A plan keeps its number in the result file, so the shortlist's numbers may skip.
        rows = [
            [
                str(number),
                *(summary.number_text(job, name, plan.figure(name)) for name in names),
                *standing_cells(result, plan),
                *choice_cells(result, number),
            ]
            for number, plan in enumerate(result.plans)
            if self.whole or id(plan) in shortlist or number == 0
        ]
        header = ["plan", *(summary.heading(job, name) for name in names), *standing_headings(result)]
        balanced = [row[0] for row in rows].index(str(result.balanced))
        shown = rows if self.whole else abridged(rows, _PLANS_SHOWN, "plans", at=0, keep=balanced)
        yield from columns([[*header, *choice_headings(result)], *shown], self.width)
        if hidden := len(result.plans) - len(rows):
            yield from self.paragraph(f"Not shown: {counted(hidden, 'plan')} better only in last trim (see --all).")
        yield ""
        yield from self.paragraph(f"Plan 0 is recommended. {summary.bound_text(result, result.plans[0])}")
        for plan, text in summary.trade_offs(result):
            yield from self.paragraph(f"Plan {result.plans.index(plan)}: {text} {floor_text(result, plan)}".strip())
        if text := balanced_text(result):
            yield from self.paragraph(text)

    def orders(self, original: Plan, result: Result) -> list[str]:
        """A plan as it was given beside its better orders, in the objectives and whatever else has changed."""
        job, plans = result.job, {"as given": original, **{str(n): plan for n, plan in enumerate(result.plans)}}
        changed = [name for name in FIGURES if len({plan.figure(name) for plan in plans.values()}) > 1]
        names = list(dict.fromkeys([*result.objectives, *changed]))
        rows = [[key, *(summary.number_text(job, n, plan.figure(n)) for n in names)] for key, plan in plans.items()]
        header = ["plan", *(summary.heading(job, name) for name in names)]
        return columns([header, *self._abridged(rows, _PLANS_SHOWN, "plans", at=0)], self.width)

    def figures(self, plan: Plan) -> list[str]:
        """Every figure of a plan."""
        job = plan.job
        rows = [[summary.heading(job, n), summary.number_text(job, n, value)] for n, value in plan.figures().items()]
        return columns([["figure", "value"], *rows], self.width, left=[0])

    def plan(self, plan: Plan) -> Iterator[str]:
        """The runs, laid out like Khan & Hinterding's tables, then what to buy and what to keep."""
        job, listing = plan.job, cut_list(plan)
        several, sawn = len(job.stock) > 1, bool(job.kerf or job.end_trim)
        further = rule_columns(plan, listing.rows)
        header = ["run", "bars", *["stock"] * several, "pattern", "trim", *["offcut"] * sawn, "open items", *further]
        rows = [
            [
                f"{row.number:,}",
                f"{row.bars:,}",
                *[job.length_text(row.stock.length)] * several,
                self._pattern(job, row),
                job.length_text(row.stock.length - sum((cut.pieces * cut.length for cut in row.cuts), Fraction(0))),
                *[job.length_text(row.offcut)] * sawn,
                f"{still_open:,}",
                *(_shortened(cells[row.number - 1], _LONGEST_EXTRA) for cells in further.values()),
            ]
            for row, still_open in zip(listing.rows, plan.open_after_runs(), strict=True)
        ]
        pattern = header.index("pattern")
        yield from columns([header, *self._abridged(rows, _RUNS_SHOWN, "runs", pattern)], self.width, wrap=pattern)
        if not self.whole and len(rows) > _RUNS_SHOWN:
            yield "--all prints every run, and --cut-list writes them to a file."
        yield ""
        lists = {
            "Buy": [_purchase(job, each) for each in listing.purchases if not each.from_store],
            "Take from store": [_purchase(job, each) for each in listing.purchases if each.from_store],
            "Offcuts to keep": [f"{each.count:,} × {length_with_unit(job, each.length)}" for each in listing.offcuts],
            "Extra pieces, beyond the order": [
                f"{made - wanted:,} × {item_text(job, item)}"
                for item, (made, wanted) in enumerate(
                    zip(pieces_made(job.form, plan.runs), job.form.demand, strict=True)
                )
                if made > wanted
            ],
        }
        for title, entries in lists.items():
            if entries:
                yield from self.paragraph(f"{title}: {'; '.join(self._first(entries))}.")
        for text in shortage_texts(job, self.whole):
            yield from self.paragraph(text)

    def bound(self, job: Job, bound: Bound) -> Iterator[str]:
        """The bound alone."""
        if lp_figure(job) == "bars":
            measure, further = "bars", ""
        elif job.priced:
            measure, further = "in cost", f", or costs less than {summary.number_text(job, 'cost', bound.cost)}"
        else:
            measure, further = "in stock length", f", or less stock than {length_with_unit(job, bound.cost)}"
        yield f"LP bound: {bound.lp:,.3f} {measure}"
        yield from self.paragraph(f"No plan uses fewer than {counted(bound.bars, 'bar')}{further}.")
        if not bound.converged:
            yield from self.paragraph("The LP was stopped early: this bound is valid, but may be below its optimum.")
        for figure in STAIRCASES:
            if rows := staircase_rows(job, bound, figure):
                yield from ("", f"With at most so many {rows[0][0]}, no plan goes below:")
                yield from columns(rows, self.width)

    def _pattern(self, job: Job, row: Row) -> str:
        entries = []
        for cut in row.cuts:
            label = f" {cut.label if self.whole else _shortened(cut.label, _LONGEST_LABEL)}" if cut.label else ""
            entries.append(f"{cut.pieces:,} × " * (cut.pieces > 1) + job.length_text(cut.length) + label)
        return f"{GLUE}+ ".join(entry.replace(" ", GLUE) for entry in self._first(entries))

    def _first(self, entries: list[str]) -> list[str]:
        if self.whole or len(entries) <= _ENTRIES_SHOWN + 1:
            return entries
        return [*entries[:_ENTRIES_SHOWN], f"{len(entries) - _ENTRIES_SHOWN:,} more"]

    def _abridged(self, rows: Sequence[Sequence[str]], most: int, what: str, at: int) -> Sequence[Sequence[str]]:
        return rows if self.whole else abridged(rows, most, what, at)


def _purchase(job: Job, purchase: Purchase) -> str:
    label = f" ({_shortened(purchase.stock.label, _LONGEST_LABEL)})" if purchase.stock.label else ""
    price = f" for {summary.number_text(job, 'cost', purchase.cost)}" if purchase.cost else ""
    return f"{purchase.bars:,} × {length_with_unit(job, purchase.stock.length)}{label}{price}"


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
