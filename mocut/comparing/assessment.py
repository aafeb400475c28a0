"""From the results of many runs on one job to their joint front, scores and summaries."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median

from mocut.comparing.entrants import parameter_text
from mocut.comparing.floors import FloorScores, highest_bound
from mocut.comparing.indicators import Indicators
from mocut.comparing.protocol import Protocol
from mocut.display.summary import counted
from mocut.model.archive import Archive
from mocut.model.comparison import MEASURES, Comparison, Effort, Score, Spread, Summary
from mocut.model.objectives import Objectives
from mocut.model.result import Result, lp_figure

_ENDINGS = {
    "proven": "proved the front",
    "done": "ran to the end",
    "stalled": "stalled",
    "evaluations": "used all evaluations",
    "time": "ran out of time",
    "interrupted": "interrupted",
}


def assess(name: str, results: Iterable[Result], protocol: Protocol) -> Comparison:
    """The comparison of one or more results of the job called `name`."""
    ordered = sorted(results, key=lambda result: (protocol.methods.index(result.method), result.seed))
    by_method = {method: [result for result in ordered if result.method == method] for method in protocol.methods}
    budgets = {method: _budget(own, protocol) for method, own in by_method.items() if own}
    return scored(name, ordered, _joint(ordered, protocol), protocol.seeds, budgets)


def scored(
    name: str, results: Sequence[Result], joint: Result, seeds: Sequence[int], budgets: Mapping[str, str]
) -> Comparison:
    """The comparison of results whose joint front is known. `budgets` has the words for each of their methods."""
    scorer = _Scorer(name, results, joint)
    scores = [scorer.score(result) for result in results]
    return Comparison(
        job=joint.job,
        objectives=joint.objectives,
        seeds=tuple(seeds),
        bound=joint.bound,
        summaries=tuple(_summary([s for s in scores if s.method == method], text) for method, text in budgets.items()),
        scale=scorer.indicators.scale,
        joint=joint,
        results=tuple(results),
        scores=tuple(scores),
        by_limit=scorer.floors.by_limit(results),
        equal_effort=scorer.effort,
    )


def _joint(results: Sequence[Result], protocol: Protocol) -> Result:
    archive = Archive(Objectives(results[0].job, protocol.objectives))
    for result in results:
        for plan in result.plans:
            archive.add(plan)
    return replace(
        results[0],
        method="joint",
        evaluations=sum(result.evaluations for result in results),
        seconds=round(sum(result.seconds for result in results), 4),
        stopped="done",
        bound=highest_bound([result.bound for result in results]),
        plans=tuple(archive.plans),
        history=(),
        statistics={},
    )


def _equal_effort(results: Sequence[Result]) -> Effort:
    """The most evaluations, and the most seconds, that every run had. One that ended by itself had all it wanted."""
    cut_off = [result for result in results if result.stopped in ("evaluations", "time", "interrupted")]
    times = [result.seconds for result in cut_off if result.stopped != "time"]
    if timed_out := [result.seconds for result in cut_off if result.stopped == "time"]:
        # They all had the same limit, though some stop a little before it and some after.
        times.append(median(timed_out))
    return Effort(
        min((result.evaluations for result in cut_off), default=max(result.evaluations for result in results)),
        min(times, default=max(result.seconds for result in results)),
    )


class _Scorer:
    def __init__(self, name: str, results: Sequence[Result], joint: Result) -> None:
        self._name, self._joint = name, joint
        self.indicators, self.floors, self.effort = Indicators(results), FloorScores(joint), _equal_effort(results)

    def score(self, result: Result) -> Score:
        joint, effort, material = self._joint, self.effort, lp_figure(result.job)
        nearest = min(result.plans, key=lambda plan: (plan.figure(material), plan.open_items, plan.bars))
        found = {result.point(plan) for plan in result.plans}
        hypervolume, igd_plus = self.indicators.measure(result)
        in_time = [gain.values for gain in result.history if gain.seconds <= effort.seconds]
        in_evaluations = [gain.values for gain in result.history if gain.evaluations <= effort.evaluations]
        return Score(
            job=self._name,
            method=result.method,
            seed=result.seed,
            stopped=result.stopped,
            bars=nearest.bars,
            cost=float(nearest.cost),
            gap=joint.gap(nearest),
            open_items=nearest.open_items,
            hypervolume=hypervolume,
            igd_plus=igd_plus,
            share=sum(joint.point(plan) in found for plan in joint.shortlist) / len(joint.shortlist),
            evaluations=result.evaluations,
            seconds=result.seconds,
            floor_gap=self.floors.gap(result),
            limits_closed=self.floors.closed(result),
            at_equal_time=self.indicators.hypervolume(in_time),
            at_equal_evaluations=self.indicators.hypervolume(in_evaluations),
        )


def _summary(scores: Sequence[Score], budget: str) -> Summary:
    spreads = {measure: Spread.of(getattr(score, measure) for score in scores) for measure in MEASURES}
    return Summary(scores[0].job, scores[0].method, len(scores), budget, spreads)


def _budget(results: Sequence[Result], protocol: Protocol) -> str:
    limits = []
    if protocol.evaluations is not None:
        limits.append(counted(protocol.evaluations, "evaluation"))
    if protocol.time_limit is not None:
        limits.append(f"{protocol.time_limit:g} s")
    allowed = f"at most {' and '.join(limits)}" if limits else "its default budget"
    if protocol.evaluations is None and (used := [r.evaluations for r in results if r.stopped == "evaluations"]):
        allowed += f" {'and its default of' if limits else 'of'} {counted(min(used), 'evaluation')}"
    label, method, given = protocol.entrants[results[0].method]
    if label.partition(":")[0] != method:
        allowed += f", as method {method}"
    if given:
        allowed += ", with " + ", ".join(f"{key} {parameter_text(value)}" for key, value in given.items())
    endings = Counter(_ENDINGS[result.stopped] for result in results)
    return f"{counted(len(results), 'run')} on {allowed}: {', '.join(f'{n} {how}' for how, n in endings.items())}"
