"""Paired tests between methods, over the jobs of a study."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from mocut.model.comparison import MORE_IS_BETTER, SIGNIFICANCE, PairedTest, Summary

_TESTED = ("gap", "hypervolume", "igd_plus", "floor_gap")
_DECIMALS = 9


def paired_tests(summaries: Iterable[Summary], methods: Sequence[str]) -> list[PairedTest]:
    """A test for each measure and each two methods that have a job in common.

    A pair is one job, with each method's median over the seeds. The seeds of one job are not independent
    evidence about jobs at large, so they are not counted as pairs.
    """
    by_job: dict[str, dict[str, Summary]] = {method: {} for method in methods}
    for summary in summaries:
        by_job[summary.method][summary.job] = summary
    pairs = [(first, second) for first, second in combinations(methods, 2) if by_job[first].keys() & by_job[second]]
    tests = []
    for measure in _TESTED:
        leads = [_leads(by_job[first], by_job[second], measure) for first, second in pairs]
        raw = [_signed_rank_p(lead) for lead in leads]
        for (first, second), lead, p, adjusted in zip(pairs, leads, raw, holm(raw), strict=True):
            wins, losses = sum(x > 0 for x in lead), sum(x < 0 for x in lead)
            better = None if adjusted >= SIGNIFICANCE else first if _ranks_favour_first(lead) else second
            tests.append(
                PairedTest(measure, first, second, wins, len(lead) - wins - losses, losses, p, adjusted, better)
            )
    return tests


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment, which bounds the chance of any false finding among the tests."""
    adjusted, floor = [1.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        floor = adjusted[index] = max(floor, min(1.0, (len(p_values) - rank) * p_values[index]))
    return adjusted


def _leads(first: dict[str, Summary], second: dict[str, Summary], measure: str) -> list[float]:
    """For each common job, by how much the first method is better."""
    sign = 1 if measure in MORE_IS_BETTER else -1
    return [
        round(sign * (first[job].spreads[measure].median - second[job].spreads[measure].median), _DECIMALS)
        for job in first
        if job in second
    ]


def _signed_rank_p(leads: Sequence[float]) -> float:
    from scipy.stats import wilcoxon

    unequal = [lead for lead in leads if lead]
    return float(wilcoxon(unequal).pvalue) if len(unequal) > 1 else 1.0


def _ranks_favour_first(leads: Sequence[float]) -> bool:
    from scipy.stats import rankdata

    unequal = [lead for lead in leads if lead]
    ranks = rankdata([abs(lead) for lead in unequal])
    return sum(rank if lead > 0 else -rank for rank, lead in zip(ranks, unequal, strict=True)) > 0
