"""From the results of many runs on one job to their joint front, scores and summaries."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mocut.comparing.indicators import Indicators
from mocut.comparing.protocol import Protocol
from mocut.display.summary import counted
from mocut.model.archive import Archive
from mocut.model.comparison import MEASURES, Comparison, Score, Spread, Summary
from mocut.model.objectives import Objectives
from mocut.model.result import Bound, Result, lp_figure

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
    joint = _joint(ordered, protocol)
    indicators = Indicators(ordered)
    scores = [_score(name, result, joint, indicators) for result in ordered]
    by_method = ([score for score in scores if score.method == method] for method in protocol.methods)
    return Comparison(
        job=joint.job,
        objectives=joint.objectives,
        seeds=protocol.seeds,
        bound=joint.bound,
        summaries=tuple(_summary(own, protocol) for own in by_method if own),
        scale=indicators.scale,
        joint=joint,
        results=tuple(ordered),
        scores=tuple(scores),
    )


def _joint(results: Sequence[Result], protocol: Protocol) -> Result:
    archive = Archive(Objectives(results[0].job, protocol.objectives))
    for result in results:
        for plan in result.plans:
            archive.add(plan)
    # A time limit may have cut some of the bounds short. Each is valid, so the highest is too.
    bounds = [result.bound for result in results]
    bound = Bound(
        lp=max(bound.lp for bound in bounds),
        bars=max(bound.bars for bound in bounds),
        cost=max(bound.cost for bound in bounds),
        converged=any(bound.converged for bound in bounds),
    )
    return replace(
        results[0],
        method="joint",
        evaluations=sum(result.evaluations for result in results),
        seconds=round(sum(result.seconds for result in results), 4),
        stopped="done",
        bound=bound,
        plans=tuple(archive.plans),
        history=(),
        statistics={},
    )


def _score(name: str, result: Result, joint: Result, indicators: Indicators) -> Score:
    material = lp_figure(result.job)
    nearest = min(result.plans, key=lambda plan: (plan.figure(material), plan.open_items, plan.bars))
    found = {result.point(plan) for plan in result.plans}
    hypervolume, igd_plus = indicators.measure(result)
    return Score(
        job=name,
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
    )


def _summary(scores: Sequence[Score], protocol: Protocol) -> Summary:
    spreads = {measure: Spread.of(getattr(score, measure) for score in scores) for measure in MEASURES}
    return Summary(scores[0].job, scores[0].method, len(scores), _budget(scores, protocol), spreads)


def _budget(scores: Sequence[Score], protocol: Protocol) -> str:
    limits = []
    if protocol.evaluations is not None:
        limits.append(counted(protocol.evaluations, "evaluation"))
    if protocol.time_limit is not None:
        limits.append(f"{protocol.time_limit:g} s")
    allowed = f"at most {' and '.join(limits)}" if limits else "its default budget"
    if protocol.evaluations is None and (used := [s.evaluations for s in scores if s.stopped == "evaluations"]):
        allowed += f" {'and its default of' if limits else 'of'} {counted(min(used), 'evaluation')}"
    if given := protocol.parameters[scores[0].method]:
        allowed += ", with " + ", ".join(f"{key} {getattr(value, '__name__', value)}" for key, value in given.items())
    endings = Counter(_ENDINGS[score.stopped] for score in scores)
    return f"{counted(len(scores), 'run')} on {allowed}: {', '.join(f'{n} {how}' for how, n in endings.items())}"
