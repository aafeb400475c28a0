from dataclasses import replace

import pytest

import mocut
from brute_force import NAMES, points, true_front
from jobs import PAPER_MACHINE, PROBLEM_1, PROBLEM_2, SINUANY, tiny_job
from mocut.exact import Prover


def staircase(result):
    return {(plan.open_items, plan.bars, plan.last_trim) for plan in result.plans}


@pytest.fixture
def no_proofs(monkeypatch):
    """Small jobs are otherwise solved by the exact method, which would hide the search."""
    monkeypatch.setattr(Prover, "prove", lambda *_: False)


@pytest.mark.parametrize(
    ("job", "front"),
    [
        (PROBLEM_1, {(2, 9, 2), (1, 10, 8), (2, 10, 11), (1, 11, 11)}),
        (PROBLEM_2, {(2, 19, 8), (3, 19, 11), (2, 20, 20), (1, 21, 17), (1, 22, 20)}),
    ],
)
def test_the_papers_problems_get_their_whole_front_proven(job, front):
    result = mocut.solve(job)
    assert (staircase(result), result.stopped) == (front, "proven")
    assert all(plan.proven for plan in result.plans)


def test_sinuany_stern_is_proven_beyond_the_paper():
    plan = mocut.solve(SINUANY).best(bars=47, last_trim=499.5)
    assert (plan.last_trim, plan.proven) == (499.5, True)


def test_one_objective_stops_at_the_bound():
    result = mocut.solve(PAPER_MACHINE, objectives="trim")
    assert (result.plans[0].bars, result.stopped) == (73, "proven")


@pytest.mark.usefixtures("no_proofs")
def test_the_search_alone_finds_the_exact_steps_of_problem_2():
    assert staircase(mocut.solve(PROBLEM_2, evaluations=150)) >= {(2, 19, 8), (3, 19, 11), (1, 21, 17)}


@pytest.mark.parametrize("objectives", [None, "trim,patterns,open_stacks"])
def test_threads_make_no_difference(objectives):
    one, many = (mocut.solve(PAPER_MACHINE, objectives=objectives, evaluations=45, threads=n) for n in (1, 5))
    assert one.plans == many.plans
    assert one.statistics == many.statistics


@pytest.mark.parametrize("name", [name for name in NAMES if name != "trim"])
@pytest.mark.parametrize("seed", range(3))
def test_each_objective_with_trim_agrees_with_brute_force(name, seed):
    job = tiny_job(seed, several_stock=seed == 1, ranges=seed == 2, places=name == "misplaced", most_pieces=5)
    objectives = ["trim", name]
    assert points(mocut.solve(job, objectives=objectives).plans, objectives) == true_front(job, objectives)


def test_max_open_holds_for_every_plan():
    result = mocut.solve(replace(PAPER_MACHINE, max_open=3), evaluations=100)
    assert max(plan.open_items for plan in result.plans) == 3
    assert result.plans[0].bars == 74


@pytest.mark.usefixtures("no_proofs")
def test_a_search_that_gains_nothing_stalls():
    assert mocut.solve(mocut.Job(10, {5: 4})).stopped == "stalled"


def test_parts_can_be_left_out():
    result = mocut.solve(PAPER_MACHINE, evaluations=60, without=["construct"])
    assert "construct" not in result.statistics["moves"]
    assert result.statistics["moves"]["rebuild_tail"]["gains"] > 0
