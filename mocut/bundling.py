"""A search that counts in bundles, so that no method needs to know of them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mocut.method import Progress, Search
from mocut.model.bundles import Bundling
from mocut.model.figures import FIGURES
from mocut.model.job import Job
from mocut.model.numbers import exact
from mocut.model.objectives import ObjectiveChoice
from mocut.model.plan import Plan
from mocut.model.result import Bound, Result, Snapshot, Stopped
from mocut.no_plan import explained


def new_search(job: Job, objectives: ObjectiveChoice = None, **options: Any) -> Search:
    """A Search with these arguments, which counts in bundles if the job has them."""
    search = Search(job, objectives, **options)
    if job.form.bundle == 1:
        return search
    with explained(job):
        return _BundledSearch(search, **options)


class _BundledSearch(Search):
    """Its job, plans and bound count in bundles. Its result and progress count in bars, as `given` would."""

    def __init__(self, given: Search, progress: Callable[[Progress], object] | None = None, **options: Any) -> None:
        self._given, self._bundling = given, Bundling(given.job)
        bundling = self._bundling

        def report(reached: Progress) -> None:
            plans = sorted(map(bundling.in_bars, reached.plans), key=given.objectives.point)
            in_bars = Progress(reached.evaluations, reached.seconds, tuple(plans))
            in_bars.bound = bundling.bound(reached.bound)
            progress and progress(in_bars)

        options |= {"progress": progress and report, "start": None, "region": self._region()}
        super().__init__(bundling.job, bundling.objectives(given.objectives), **options)
        self.given_job, self.statistics = given.job, given.statistics
        self.start = tuple(self.objectives.measured(bundling.in_bundles(plan)) for plan in given.start)

    def own_plan(self, plan: Plan) -> Plan:
        return self._bundling.in_bundles(plan)

    def given_plan(self, plan: Plan) -> Plan:
        return self._bundling.in_bars(plan)

    def given_bound(self, bound: Bound) -> Bound:
        return self._bundling.bound(bound)

    def result(self, method: str, stopped: Stopped) -> Result:
        result, objectives = super().result(method, stopped), self._given.objectives
        return replace(
            result,
            job=self.given_job,
            objectives=objectives.names,
            maximised=objectives.maximised,
            bound=self.given_bound(result.bound),
            plans=tuple(map(self.given_plan, result.plans)),
            history=tuple(map(self._snapshot, result.history)),
        )

    def _snapshot(self, snapshot: Snapshot) -> Snapshot:
        values, scaled = dict(zip(self.objectives.names, snapshot.values, strict=True)), []
        for name in self._given.objectives.names:
            factor, addend = self._bundling.scale(name)
            value = values[self._bundling.name(name)]
            # The float is read back as the decimal it was, so that three times 0.1 is the plan's 0.3.
            scaled.append(float(exact(value, name, zero=True) * factor + addend) if factor > 1 else value)
        return snapshot._replace(values=tuple(scaled))

    def _region(self) -> dict[str, Any]:
        ranges: dict[str, Any] = {}
        for name in self._given.objectives.names:
            factor, addend = self._bundling.scale(name)
            edges: list[Any] = [(edge - addend) / factor for edge in self._given.region.range(name)]
            if name in FIGURES:
                edges = [edge if isinstance(edge, float) else max(0, edge) for edge in edges]
            if self._bundling.name(name) not in ranges or edges[1] < ranges[self._bundling.name(name)][1]:
                ranges[self._bundling.name(name)] = edges
        return ranges
