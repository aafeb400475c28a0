"""From the stored runs of a study to its summaries, standings and tests."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from mocut.comparing.assessment import assess
from mocut.model.comparison import MEASURES, Comparison, Failure, Score, Spread, Standing, Study, Summary
from mocut.model.result import Result, lp_figure
from mocut.studying.ranking import rankings
from mocut.studying.significance import paired_tests
from mocut.studying.store import RunStore
from mocut.studying.tasks import Task


def summarised(tasks: Sequence[Task], store: RunStore, unreadable: Iterable[Failure]) -> Study:
    """The study of those tasks that have ended. Only one job's results are in memory at a time."""
    protocol = tasks[0].protocol
    summaries: list[Summary] = []
    scores: list[Score] = []
    failures = list(unreadable)
    at_bound: Counter[str] = Counter()
    for name, own in groupby(tasks, key=lambda task: task.name):
        outcomes = [store.load(task) for task in own]
        failures += [outcome for outcome in outcomes if isinstance(outcome, Failure)]
        if results := [outcome for outcome in outcomes if isinstance(outcome, Result)]:
            comparison = assess(name, results, protocol)
            summaries += comparison.summaries
            scores += comparison.scores
            at_bound.update(_methods_at_bound(comparison))
    by_method = ([summary for summary in summaries if summary.method == method] for method in protocol.methods)
    return Study(
        jobs=tuple(dict.fromkeys(task.name for task in tasks)),
        methods=protocol.methods,
        seeds=protocol.seeds,
        standings=tuple(_standing(own, at_bound[own[0].method]) for own in by_method if own),
        tests=tuple(paired_tests(summaries, protocol.methods)),
        summaries=tuple(summaries),
        scores=tuple(scores),
        failures=tuple(failures),
        rankings=tuple(rankings(summaries, failures, protocol.methods)),
    )


def _methods_at_bound(comparison: Comparison) -> list[str]:
    material = lp_figure(comparison.job)
    least = float(getattr(comparison.bound, material))
    return [summary.method for summary in comparison.summaries if summary.spreads[material].median <= least]


def _standing(summaries: Sequence[Summary], at_bound: int) -> Standing:
    spreads = {name: Spread.of(summary.spreads[name].median for summary in summaries) for name in MEASURES}
    return Standing(summaries[0].method, len(summaries), at_bound, spreads)
