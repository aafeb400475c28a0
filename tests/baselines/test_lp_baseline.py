from dataclasses import replace
from itertools import permutations

import pytest

from jobs import PAPER_MACHINE, PROBLEM_1, PROBLEM_2, SINUANY, tiny_job
from mocut import InputError, Job, NoPlanError, Plan, Stock, bound, generate, solve
from mocut.floors.staircase import Staircase
from mocut.lp import Column, Problem, Relaxation, Work, generate_columns
from mocut.runtime.budget import Budget
from mocut_baselines.marked import PulpSparseMaster
from mocut_baselines.models import PulpMaster, best_combination


def unlimited():
    return Work(Budget(), 1e9)


@pytest.mark.parametrize(("job", "bars"), [(PROBLEM_1, 9), (PROBLEM_2, 19), (SINUANY, 47), (PAPER_MACHINE, 73)])
def test_it_reaches_the_known_optima(job, bars):
    assert solve(job, "lp").plans[0].bars == bars


@pytest.mark.parametrize("job", [SINUANY, *(tiny_job(seed, several_stock=True, most_pieces=30) for seed in range(8))])
def test_the_pulp_master_agrees_with_the_bound(job):
    problem = Problem.of(job.form, "cost")
    outcome = generate_columns(problem, PulpMaster(problem), unlimited())
    lp = outcome.solution.value * (1 if len(job.stock) == 1 else problem.unit * job.form.cost_step)
    assert outcome.converged
    assert lp == pytest.approx(bound(job).lp, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_least_cost_of_a_tiny_job(seed):
    job = tiny_job(seed, several_stock=True)
    found, best = (solve(job, method, objectives="cost").plans[0].cost for method in ("lp", "exact"))
    assert found == best


@pytest.mark.parametrize("figure", ["open_items", "open_stacks"])
def test_the_second_phase_finds_the_best_order_of_its_runs(figure):
    plan = solve(PROBLEM_1, "lp", objectives=["trim", figure]).plans[0]
    assert len(plan.runs) <= 8
    orders = (order for order in permutations(plan.runs) if order[0] <= order[-1] or figure == "open_items")
    assert plan.figure(figure) == min(Plan(PROBLEM_1, order).figure(figure) for order in orders)


def test_the_ilp_stops_at_its_node_limit_without_an_error():
    problem = Problem.of(generate(items=15, shortest=0.1, longest=0.4, seed=3).form, "bars")
    master = PulpMaster(problem)
    generate_columns(problem, master, unlimited())
    runs = best_combination(problem, list(master.columns), 0, 1, unlimited())
    assert not problem.after(runs).demand.any()


def test_the_ilp_gives_nothing_when_the_columns_cannot_do():
    problem = Problem.of(Job(Stock(10, 1), {5: 2, 4: 1}).form, "bars")
    assert best_combination(problem, [Column(0, ((0, 2),))], 0, 10, unlimited()) is None
    assert best_combination(problem, [Column(0, ((0, 2),)), Column(0, ((1, 1),))], 0, 10, unlimited()) is None


def test_an_exactly_sufficient_store_is_enough():
    assert solve(replace(PROBLEM_2, stock=[Stock(25, 18), Stock(14, 1)]), "lp").plans[0].trim == 0


def test_a_billion_pieces_are_cut_exactly():
    result = solve(Job(1000, {371: 333_333_331, 293: 333_333_337, 163: 333_333_329}), "lp")
    assert result.plans[0].bars <= result.bound.bars + 1


def test_a_spent_time_limit_still_gives_a_plan():
    assert solve(PAPER_MACHINE, "lp", time_limit=1e-9).stopped == "time"


def test_it_says_how_close_it_came_to_max_open():
    with pytest.raises(NoPlanError, match="the closest plan has"):
        solve(replace(PAPER_MACHINE, stock=[Stock(5600, 80)], max_open=1), "lp")


def test_it_refuses_what_it_cannot_do():
    with pytest.raises(InputError, match="cannot keep to max_patterns"):
        solve(replace(PROBLEM_2, max_patterns=5), "lp")
    with pytest.raises(InputError, match="1,501: use method 'hybrid'"):
        solve(Job(9000, dict.fromkeys(range(1, 1502), 1)), "lp")


def test_the_pulp_master_agrees_with_the_floors():
    staircase = Staircase(Relaxation(PROBLEM_2, "trim", Budget()), ["open_items"], PulpSparseMaster)
    staircase.climb(unlimited())
    assert [step.lp for step in staircase.bound().by_open] == pytest.approx([20, 18.56])


@pytest.mark.parametrize("figure", ["open_items", "open_stacks"])
def test_rounding_under_each_limit_gives_a_front(figure):
    result = solve(PAPER_MACHINE, "lp", objectives=["trim", figure])
    for limit in (1, 2):
        assert result.floor_gap(result.best(**{figure: limit})) < 8
