"""Method `paper`: its cost, its steady state, its parameters, and the results that the paper reports."""

import itertools
from dataclasses import replace

import pytest

from jobs import PROBLEM_1, PROBLEM_2
from mocut import InputError, Job, Plan, Stock, solve
from mocut.ga import PaperParameters
from mocut.ga.cost import PaperCost


def paper(job, **options):
    return solve(job, "paper", **options)


def generations(job, **options):
    seen = []
    paper(job, callback=seen.append, **options)
    return seen


class ReachedError(Exception):
    pass


def reaches(job, evaluations, seed, wanted):
    """The fittest plan is never lost, so a run can end as soon as that is the wanted one."""

    def check(generation):
        if wanted(generation.population[0]):
            raise ReachedError

    try:
        return wanted(paper(job, evaluations=evaluations, seed=seed, callback=check).plans[0])
    except ReachedError:
        return True


@pytest.mark.parametrize(
    ("job", "evaluations", "wanted", "share"),
    [
        (PROBLEM_1, 500, lambda plan: plan.bars == 9 and plan.open_items <= 2, 0.8),
        (PROBLEM_2, 1000, lambda plan: plan.bars == 19, 0.9),
    ],
    ids=["9 bars with 2 open", "19 bars"],
)
def test_most_runs_reach_the_papers_result(job, evaluations, wanted, share):
    # Thirty runs can fall short of a method's true share by chance, and then more runs decide.
    hits = itertools.accumulate(reaches(job, evaluations, seed, wanted) for seed in range(1, 301))
    assert any(so_far >= share * max(runs, 30) for runs, so_far in enumerate(hits, 1))


def test_the_cost_is_the_printed_formula():
    job = Job(10, {4: 3, 3: 1})
    plan = Plan(job, [(1, 0, [(0, 1), (1, 1)]), (1, 0, [(0, 2)])])
    wastage, still_open, maxwaste, minwaste = 5, 1, 3, 2
    expected = 0.5 * (1 - 10 / (10 + wastage)) + 0.3 * still_open / 2 + 0.2 * (1 - (10 + maxwaste - minwaste) / 20)
    assert PaperCost(job.form, (0.5, 0.3, 0.2))(plan) == pytest.approx(expected)


def test_the_result_is_the_fittest_plan_with_its_fitness():
    result = paper(PROBLEM_2, evaluations=300, beta=0.1, chi=0)
    (plan,) = result.plans
    assert plan.fitness == pytest.approx(1 - 0.9 * (1 - 25 / (25 + plan.trim)) - 0.1 * plan.open_items / 8)
    assert plan.fitness >= max(seen.fitness for seen in generations(PROBLEM_2, evaluations=300, beta=0.1, chi=0))
    assert len(result.history) > 1


def test_prices_decide_where_the_stock_has_them():
    job = Job([Stock(10, cost=9), Stock(14, cost=1), Stock(10, 1, cost=0)], {10: 4})
    assert paper(job, evaluations=300).plans[0].cost == 3
    assert paper(job, evaluations=300, objectives="trim").plans[0].trim == 0


def test_the_defaults_are_the_papers():
    defaults = PaperParameters()
    assert (defaults.population_size, defaults.crossover_rate, defaults.replacement_rate) == (50, 0.6, 0.5)
    assert (defaults.poisson_mutation, defaults.poisson_mean, defaults.allow_duplicates) == (True, 3, False)
    assert defaults.weights == (0.9, 0.01, 0.001)


def test_each_child_comes_from_crossover_or_mutation_and_duplicates_count():
    result = paper(PROBLEM_1, evaluations=550)
    counts = result.statistics
    assert (result.evaluations, result.stopped) == (550, "evaluations")
    assert (counts["generations"], counts["crossovers"], counts["mutations"]) == (20, 300, 200)
    assert counts["duplicates"] > 0


def test_children_replace_the_least_fit():
    seen = generations(PROBLEM_2, evaluations=200, population_size=20, replacement_rate=0.25)
    for before, after in itertools.pairwise(seen):
        assert len(set(after.population)) == 20
        assert set(before.population[:15]) <= set(after.population)
        assert after.evaluations - before.evaluations == 5


def test_duplicates_live_only_where_they_are_allowed():
    job = Job(5, {2: 2})
    assert len(generations(job, evaluations=100)[-1].population) == 1
    assert len(generations(job, evaluations=100, allow_duplicates=True)[-1].population) == 50


@pytest.mark.parametrize("change", [{"crossover": "gcx"}, {"poisson_mutation": False}, {"poisson_mean": 8}])
def test_the_choice_of_operators_changes_the_search(change):
    assert (
        generations(PROBLEM_2, evaluations=100, **change)[1].population
        != generations(PROBLEM_2, evaluations=100)[1].population
    )


def test_it_stops_on_stagnation():
    result = paper(Job(5, {2: 2}), evaluations=10_000, stagnation=70)
    assert (result.stopped, result.evaluations) == ("stalled", 71)


def test_with_nothing_to_replace_it_stops_after_the_first_population():
    result = paper(PROBLEM_1, replacement_rate=0)
    assert (result.stopped, result.evaluations) == ("done", 50)


def test_a_callback_changes_the_parameters_and_the_population_is_weighed_anew():
    def contiguity_only(generation):
        if generation.number == 2:
            return replace(generation.parameters, alpha=0, beta=1, chi=0, crossover_rate=0)
        return None

    result = paper(PROBLEM_2, evaluations=200, callback=contiguity_only)
    assert result.statistics["crossovers"] == 30
    assert result.plans[0].fitness == pytest.approx(1 - result.plans[0].open_items / 8)


def test_hard_limits_come_before_fitness():
    assert paper(replace(PROBLEM_2, max_open=1), evaluations=300).plans[0].open_items == 1


def test_weights_that_sum_to_one_and_computed_ones_are_accepted():
    assert PaperParameters(alpha=0.7, beta=0.2, chi=0.1).weights == (0.7, 0.2, 0.1)
    assert PaperParameters(beta=0.01 / 3).beta == pytest.approx(0.01 / 3)
    assert PaperParameters(alpha=2 / 3, beta=1 / 6, chi=1 / 6).alpha == pytest.approx(2 / 3)
    assert PaperParameters(poisson_mean=0.1 / 3).poisson_mean == pytest.approx(0.1 / 3)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"alpha": 1.5}, "alpha must be from 0 to 1"),
        ({"beta": -0.1}, "beta must be from 0 to 1"),
        ({"chi": float("nan")}, "chi must be a finite number"),
        ({"alpha": 0.9, "beta": 0.2}, "sum to at most 1"),
        ({"crossover_rate": 60}, "crossover_rate must be from 0 to 1"),
        ({"population_size": 1}, "at least 2"),
        ({"population_size": 10**9}, "at most 10,000"),
        ({"crossover": "ugx"}, "did you mean 'ugcx'"),
        ({"allow_duplicates": "no"}, "True or False"),
        ({"stagnation": 0}, "stagnation"),
        ({"callback": 3}, "callback must be a function"),
        ({"callback": lambda _: {"alpha": 1}}, "must return PaperParameters"),
        ({"alpah": 0.5}, "did you mean 'alpha'"),
    ],
)
def test_bad_parameters_are_refused(options, says):
    with pytest.raises(InputError, match=says):
        paper(PROBLEM_1, **options)
