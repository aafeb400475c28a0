import numpy as np
import pytest
from scipy.stats import friedmanchisquare, rankdata

from mocut.model.comparison import MEASURES, Failure, Ranking, Spread, Summary
from mocut.plots.ranks import cliques
from mocut.studying.ranking import friedman_p, nemenyi_distance, rankings


def summary(job, method, value):
    return Summary(job, method, 1, "", dict.fromkeys(MEASURES, Spread.of([value])))


@pytest.mark.parametrize(("methods", "q"), [(2, 1.960), (4, 2.569), (10, 3.164)])
def test_the_critical_distance_agrees_with_demsars_table(methods, q):
    assert nemenyi_distance(methods, 14) == pytest.approx(q * (methods * (methods + 1) / 6 / 14) ** 0.5, abs=2e-3)


def test_friedmans_test_agrees_with_scipy_where_there_are_ties():
    values = np.random.default_rng(1).integers(3, size=(12, 4)) + np.arange(4) // 2
    assert friedman_p(rankdata(values, axis=1)) == pytest.approx(friedmanchisquare(*values.T).pvalue)
    assert friedman_p(np.full((5, 3), 2.0)) == 1


def test_no_plan_ranks_last_and_a_job_with_a_crash_is_left_out():
    found = [summary("a", "x", 1), summary("a", "y", 2), summary("b", "y", 5), summary("c", "y", 1)]
    failures = [Failure("b", "x", 1, "no plan", ""), Failure("c", "x", 1, "error", "")]
    by_measure = {each.measure: (each.jobs, each.ranks) for each in rankings(found, failures, ["x", "y"])}
    assert by_measure["gap"] == (2, {"x": 1.5, "y": 1.5})
    assert by_measure["hypervolume"] == (2, {"x": 2, "y": 1})
    assert rankings(found, [], ["y"]) == []


def test_bars_join_the_largest_groups_within_the_critical_distance():
    ranks = {"a": 1.0, "b": 1.8, "c": 2.4, "d": 2.7, "e": 4.9}
    assert cliques(Ranking("gap", 9, ranks, 0.01, 1.5)) == [(1.0, 2.4), (1.8, 2.7)]
    assert cliques(Ranking("gap", 9, ranks, 0.2, 1.5)) == [(1.0, 4.9)]
