import threading
from dataclasses import replace

import pytest

import mocut
from brute_force import true_front
from jobs import PAPER_MACHINE, PROBLEM_1, tiny_job
from mocut import InputError, Item, Job, Objective, Search, Stock
from mocut.model.objectives import covers


@pytest.fixture(scope="module")
def earlier():
    return mocut.solve(PROBLEM_1, "exact")


def lost(plans, result):
    return [plan for plan in plans if not any(covers(result.point(kept), result.point(plan)) for kept in result.plans)]


@pytest.mark.parametrize("method", ["hybrid", "nsga2", "paper", "exact", "lp", "ffd"])
@pytest.mark.parametrize("objectives", [None, "bars,open_stacks"])
def test_no_method_loses_a_point(earlier, method, objectives):
    more = mocut.solve(PROBLEM_1, method, objectives=objectives, start=earlier, evaluations=3)
    assert lost(earlier.plans, more) == []
    assert more.records()


def test_only_plans_over_a_new_limit_are_lost(earlier):
    more = mocut.solve(replace(PROBLEM_1, max_open=1), "paper", start=earlier, evaluations=1)
    within = [plan for plan in earlier.plans if plan.open_items <= 1]
    assert 0 < len(within) < len(earlier.plans)
    assert lost(within, more) == []
    assert more.statistics["start"] == {"given": len(earlier.plans), "within_limits": len(within)}


def test_plans_follow_their_items_when_the_rows_move():
    job = Job([Stock(14), Stock(9, 1)], {3: 2, 4: 2, 5: 1})
    moved = Job(job.stock[::-1], [replace(item, label="new") for item in job.items[::-1]], name="other")
    result = mocut.solve(job, "exact")
    assert [plan.figures() for plan in Search(moved, start=result).start] == [plan.figures() for plan in result.plans]


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"kerf": 1}, "its kerf is 0, and this job's is 1"),
        ({"stock": 15}, "it has stock of 14, where this job has stock of 15"),
        ({"stock": Stock(14, cost=2)}, "stock of 14 at 2"),
        ({"items": [*PROBLEM_1.items, Item(3)]}, "it has 5 of length 3, where this job has 6 of length 3"),
        ({"items": [*PROBLEM_1.items, Item(2)]}, "it lacks this job's 1 of length 2"),
        ({"items": PROBLEM_1.items[1:]}, "this job lacks its 5 of length 3"),
    ],
)
def test_a_different_job_is_refused(earlier, change, says):
    with pytest.raises(InputError, match=f"different job: .*{says}"):
        mocut.solve(replace(PROBLEM_1, **change), start=earlier)


def test_a_path_is_no_start():
    with pytest.raises(InputError, match="read_result"):
        mocut.solve(PROBLEM_1, start="result.json")


def test_proofs_carry_over_under_tighter_limits_and_the_same_objectives(earlier):
    def proven(job, objectives=None, start=earlier):
        return {plan.proven for plan in Search(job, objectives, start=start).start if not plan.excess}

    tight = replace(PROBLEM_1, max_open=1)
    assert proven(tight) == proven(PROBLEM_1, "last_trim,trim,open_items") == {True}
    assert proven(PROBLEM_1, "trim,open_items") == proven(PROBLEM_1, start=earlier.plans) == {False}
    assert proven(PROBLEM_1, start=mocut.solve(tight, "exact")) == {False}
    assert proven(replace(PROBLEM_1, min_offcut=3)) == {False}


@pytest.mark.parametrize("seed", range(6))
def test_a_carried_proof_is_true(seed):
    job = tiny_job(seed, most_pieces=5)
    result = mocut.solve(job, "exact")
    for change in ({"max_pieces": 2}, {"max_pieces": None}, {"max_open": 1}, {"max_distinct": 1}):
        search = Search(replace(job, **change), start=result)
        if claimed := {tuple(map(plan.figure, search.objectives.names)) for plan in search.start if plan.proven}:
            assert claimed <= true_front(search.job, search.objectives.names)


def test_an_own_objective_is_measured_afresh():
    job = Job(10, {3: 2, 4: 1})
    first = mocut.solve(job, "exact", objectives=["trim", Objective("mine", lambda plan: 1)])
    (plan,) = Search(job, ["trim", Objective("mine", lambda plan: 2)], start=first).start
    assert (plan.mine, plan.proven) == (2, False)


def test_the_paper_breeds_from_the_start(earlier):
    seen = []
    mocut.solve(PROBLEM_1, "paper", start=earlier, evaluations=200, callback=lambda at: seen.append(at.population))
    assert set(earlier.plans) <= set(seen[0])


def test_another_thread_stops_a_search_and_gets_what_was_found():
    stop, found, results = threading.Event(), threading.Event(), []

    def search():
        settings = {"evaluations": 10**9, "progress": lambda progress: progress.plans and found.set()}
        results.append(mocut.solve(PAPER_MACHINE, "paper", stop=stop, **settings))

    thread = threading.Thread(target=search, daemon=True)
    thread.start()
    assert found.wait(120)
    stop.set()
    thread.join(120)
    assert results[0].stopped == "interrupted"


def test_a_search_stopped_at_once_gives_its_start(earlier):
    stop = threading.Event()
    stop.set()
    result = mocut.solve(PROBLEM_1, start=earlier, stop=stop)
    assert (result.stopped, result.plans) == ("interrupted", earlier.plans)
