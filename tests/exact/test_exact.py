import random
from dataclasses import replace

import pytest

import mocut
from brute_force import NAMES, every_plan, points, true_front
from jobs import PAPER_MACHINE, PROBLEM_1, PROBLEM_2, SINUANY, tiny_job
from mocut import InputError, Item, Job, NoPlanError, Objective, Search, Stock
from mocut.exact import Prover
from mocut.exact.tiny import TinySearch
from mocut.model.archive import preference

FRONTS = [
    (PROBLEM_1, {(9, 2, 2), (10, 1, 8), (10, 2, 11), (11, 1, 11)}),
    (PROBLEM_2, {(19, 2, 8), (19, 3, 11), (20, 2, 20), (21, 1, 17), (22, 1, 20)}),
    (
        Job(1000, {364: 8, 387: 7, 402: 4, 512: 11, 519: 6, 617: 3}),
        {(20, 2, 488), (21, 2, 636), (27, 1, 383), (28, 1, 636)},
    ),
    (
        Job(120, {14: 9, 25: 7, 26: 6, 40: 4, 47: 5, 56: 9, 66: 1, 72: 1}),
        {(13, 1, 8), (13, 2, 31), (13, 3, 43), (14, 1, 106)},
    ),
]


def front(job, objectives):
    """The points that method "exact" gives, each of which it must call proven."""
    try:
        result = mocut.solve(job, "exact", objectives=objectives)
    except NoPlanError as error:
        assert error.proven
        return set()
    assert result.stopped == "proven"
    assert all(plan.proven for plan in result.plans)
    return points(result.plans, objectives)


@pytest.mark.parametrize(("job", "expected"), FRONTS)
def test_known_fronts_point_for_point(job, expected):
    assert front(job, "bars,open_items,last_trim") == expected


def test_the_sinuany_stern_job_leaves_499_and_a_half():
    plan = mocut.solve(SINUANY, "exact").best(bars=47, last_trim=490)
    assert (plan.bars, plan.open_items, plan.last_trim, plan.proven) == (47, 3, 499.5, True)


@pytest.mark.parametrize("seed", range(30))
def test_any_objectives_agree_with_brute_force(seed):
    rng = random.Random(seed)
    ranges = seed % 4 == 1
    job = tiny_job(seed, several_stock=seed % 2 == 0, ranges=ranges, places=True, most_pieces=5)
    job = replace(job, max_open=rng.choice([None, None, 0, 1]), max_patterns=rng.choice([None, None, None, 2, 3]))
    if sum(job.form.max_demand) > 6:
        job = replace(job, items=job.items[:2])
    pairs = [("trim", name) for name in NAMES if name != "trim"]
    choices = pairs[seed % 3 :: 3] + [rng.sample(NAMES, size) for size in (1, 3, 4, 5)]
    for objectives in [*choices, ("cost", "open_items", "last_trim")]:
        assert front(job, objectives) == true_front(job, objectives), objectives


@pytest.mark.parametrize("seed", range(14))
def test_the_two_exact_searches_agree_beyond_brute_force(seed):
    rng = random.Random(seed)
    stock = [(rng.randint(40, 70), rng.choice([None, None, 5]))]
    stock += [(rng.randint(15, 70), rng.choice([None, 1, 2])) for _ in range(rng.randint(0, 2))]
    job = Job(
        [Stock(length, count, rng.randint(0 if count else 1, 30) if seed % 2 else None) for length, count in stock],
        {rng.randint(5, 40): rng.randint(1, 4) for _ in range(4)},
        kerf=rng.choice([0, 1]),
        max_pieces=rng.choice([None, None, 3]),
    )
    objectives = ("cost", rng.choice(["open_items", "open_stacks"]), "last_trim")
    labelled = Search(job, objectives)
    assert TinySearch(labelled).run()
    assert front(job, objectives) == points(labelled.archive.plans, objectives)
    if labelled.archive:
        plans = mocut.solve(job, "exact", objectives=objectives).plans
        assert [preference(plan)[2] for plan in plans] == [preference(plan)[2] for plan in labelled.archive.plans]


def test_a_state_may_span_several_words():
    job = Job(10, [Item(10 - index % 2 * 5, 1, f"part {index}") for index in range(32)])
    search = Search(job, "bars,last_trim")
    assert Prover(search).prove(100)
    assert points(search.archive.plans, "bars,last_trim") == {(24, 0), (25, 5)}


def test_an_objective_of_ones_own_is_exact():
    def first_pieces(bars):
        return sum(sum(pieces) / number for number, (_, pieces) in enumerate(bars, 1))

    def measure(plan):
        return first_pieces([(0, dict(cuts).values()) for count, _, cuts in plan.runs for _ in range(count)])

    job = Job(10, {3: 2, 4: 2, 6: 1})
    result = mocut.solve(job, "exact", objectives=[Objective("early", measure, maximise=True)])
    assert result.plans[0].early == max(map(first_pieces, every_plan(job)))


def test_an_item_may_be_optional():
    job = Job(10, [Item(7, 2), Item(3, 0, max_quantity=3), Item(11, 0, max_quantity=1)])
    assert front(job, "trim,last_trim") == true_front(job, "trim,last_trim") == {(0, 0), (3, 3), (7, 7)}


@pytest.mark.parametrize("objectives", ["cost", "cost,interruptions"])
def test_free_remnants_go_first_where_the_cost_is_the_same(objectives):
    job = Job([Stock(100, cost=5), Stock(60, cost=5), Stock(60, 1, 0)], {50: 2})
    assert {run.stock for run in mocut.solve(job, "exact", objectives=objectives).plans[0].runs} == {1, 2}


@pytest.mark.parametrize(
    ("job", "says"),
    [
        (replace(PROBLEM_2, max_open=0), "the item of length 5 has 7 pieces and a bar holds 5"),
        (Job([Stock(10, 1), 5], {5: 2, 4: 2}, max_open=0), r"closest plan has 1 open items \(max_open is 0\)"),
        (Job(10, {6: 2, 7: 1, 5: 3}, max_patterns=1), r"closest plan has 3 patterns \(max_patterns is 1\)"),
        (Job(Stock(10, 0), {6: 2}), "stock"),
        (Job(Stock(132, 2), {44: 2, 33: 3, 12: 6}), "too little stock"),
    ],
)
def test_no_plan_says_why(job, says):
    with pytest.raises(NoPlanError, match=f"no plan exists: .*{says}") as raised:
        mocut.solve(job, "exact")
    assert raised.value.proven


@pytest.mark.parametrize(
    ("job", "objectives", "says"),
    [
        (PAPER_MACHINE, None, "states .* the limit is 100,000,000"),
        (Job(10**5, dict.fromkeys(range(1, 10_001), 9)), None, "over a million million states"),
        (Job(10, {3: 10**6}), None, "pieces, and the limit is 200,000"),
        (Job(10**4, {1: 99, 2: 99, 3: 99}), None, "100,000 patterns"),
        (PROBLEM_2, "trim,patterns", "steps, and the limit is 2,000,000"),
    ],
)
def test_a_large_job_is_refused_with_the_limit(job, objectives, says):
    with pytest.raises(InputError, match=f"too large for method 'exact': .*{says}.*hybrid"):
        mocut.solve(job, "exact", objectives=objectives)


@pytest.mark.parametrize("objectives", [None, "trim,patterns,open_items"])
def test_a_search_that_is_stopped_says_so(objectives):
    result = mocut.solve(Job(14, {3: 4, 5: 3, 8: 3}), "exact", objectives=objectives, evaluations=1)
    assert result.stopped == "evaluations"
