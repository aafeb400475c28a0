"""Plans as JSON: runs that index into a job."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from typing import Any

from mocut.io.assembling import assemble, built
from mocut.io.job_format import held_job_draft
from mocut.io.json_text import fields, listed, shown
from mocut.io.shortage_format import with_stated_shortages
from mocut.io.source import at
from mocut.io.telling import SILENT
from mocut.io.units import settle_units
from mocut.model.errors import InputError
from mocut.model.figures import FIGURES
from mocut.model.job import Item, merge_key
from mocut.model.numbers import whole
from mocut.model.plan import Plan

_RUN_KEYS = ("count", "stock", "cuts")
# Figures may have passed through a program that rounds, or that holds them as floats.
_ABSOLUTE_TOLERANCE = Fraction(1, 10**6)
_RELATIVE_TOLERANCE = Fraction(1, 10**14)


def runs_data(plan: Plan) -> list[dict[str, Any]]:
    """The runs of a plan as plain data."""
    return [run._asdict() for run in plan.runs]


class PlanReader:
    """Rebuilds the plans of the job in a parsed result or plan, which may list equal items twice."""

    def __init__(self, document: dict[str, Any]) -> None:
        draft = held_job_draft(document)
        with at("job"):
            (self.job,) = assemble(draft, SILENT)
        self.job = with_stated_shortages(self.job, document)
        merged = {merge_key(item): index for index, item in enumerate(self.job.items)}
        self._indices = [merged[merge_key(item)] for item in built(Item, draft.items, settle_units(draft, SILENT))]

    def plan(self, runs: object) -> Plan:
        """The checked plan with these runs."""
        found = []
        for number, run in enumerate(listed(runs, "'runs'"), 1):
            with at(f"run {number}"):
                found.append(self._run(run))
        return Plan(self.job, found)

    def _run(self, document: object) -> tuple[int, int, list[tuple[int, int]]]:
        # With one stock length, there is nothing to choose.
        run = fields(document, "it", _RUN_KEYS, _RUN_KEYS if len(self.job.stock) > 1 else ("count", "cuts"))
        cuts: Counter[int] = Counter()
        seen = set()
        for cut in listed(run["cuts"], "'cuts'"):
            if not isinstance(cut, list) or len(cut) != 2:
                raise InputError(f"each cut must be a pair [item, pieces], not {shown(cut)}")
            item = integer(cut[0], "an item's number")
            if item >= len(self._indices):
                raise InputError(f"it cuts item {item}, but the job's items are 0 to {len(self._indices) - 1}")
            if item in seen:
                raise InputError(f"it lists item {item} twice")
            seen.add(item)
            cuts[self._indices[item]] += integer(cut[1], f"the pieces of item {item}", least=1)
        return integer(run["count"], "count", least=1), integer(run.get("stock", 0), "stock"), list(cuts.items())


def integer(value: object, what: str, least: int = 0) -> int:
    """A whole number from JSON."""
    return value if type(value) is int and least <= value < 2**50 else whole(value, what, least=least)


def false_figures(plan: Plan, stated: dict[str, Any]) -> list[str]:
    """The figures that a file states and its runs do not bear out."""
    return [
        f"{name} is given as {shown(stated[name])}, but the runs make it {plan.figure(name)}"
        for name in FIGURES
        if name in stated and not _agrees(stated[name], Fraction(plan.figure(name)))
    ]


def _agrees(stated: object, true: Fraction) -> bool:
    if isinstance(stated, bool) or not isinstance(stated, int | Decimal) or not Decimal(stated).is_finite():
        return False
    return abs(Fraction(stated) - true) <= _ABSOLUTE_TOLERANCE + _RELATIVE_TOLERANCE * true
