"""Mean ranks over the jobs of a study, with Friedman's test and Nemenyi's critical distance (Demšar 2006)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from mocut.model.comparison import MEASURES, MORE_IS_BETTER, SIGNIFICANCE, Failure, Ranking, Summary

_DECIMALS = 9


def rankings(summaries: Iterable[Summary], failures: Iterable[Failure], methods: Sequence[str]) -> list[Ranking]:
    """One for each measure, over the jobs that every method has tried. A method that gave no plan ranks last."""
    found = {(summary.job, summary.method): summary for summary in summaries}
    # A crash or a missing run says nothing about the method.
    tried = {*found, *((each.job, each.method) for each in failures if each.kind in ("refused", "no plan"))}
    jobs = [job for job in dict.fromkeys(job for job, _ in found) if all((job, each) in tried for each in methods)]
    if len(methods) < 2 or not jobs:
        return []
    from scipy.stats import rankdata

    distance, ranked = nemenyi_distance(len(methods), len(jobs)), []
    for measure in MEASURES:
        ranks = rankdata([[_badness(found.get((job, each)), measure) for each in methods] for job in jobs], axis=1)
        means = dict(zip(methods, ranks.mean(axis=0).tolist(), strict=True))
        ranked.append(Ranking(measure, len(jobs), means, friedman_p(ranks), distance))
    return ranked


def nemenyi_distance(methods: int, jobs: int) -> float:
    """How far apart two mean ranks must be to differ by Nemenyi's test."""
    from scipy.stats import studentized_range

    return float(studentized_range.isf(SIGNIFICANCE, methods, math.inf) * (methods * (methods + 1) / 12 / jobs) ** 0.5)


def friedman_p(ranks: NDArray[np.float64]) -> float:
    """Friedman's test with the correction for ties, from a row of ranks per job. scipy's refuses two methods."""
    from scipy.stats import chi2

    methods = ranks.shape[1]
    centred = ranks - (methods + 1) / 2
    if not (scatter := (centred**2).sum()):
        return 1.0
    return float(chi2.sf((methods - 1) * (centred.sum(axis=0) ** 2).sum() / scatter, methods - 1))


def _badness(summary: Summary | None, measure: str) -> float:
    if summary is None:
        return math.inf
    return round(summary.spreads[measure].median, _DECIMALS) * (-1 if measure in MORE_IS_BETTER else 1)
