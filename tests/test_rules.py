"""The rules of machines hold in every method and bound, alone and together. The oracles share no code with them."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import mocut
from brute_force import NAMES, every_outcome, points, true_front, true_order_front
from mocut import InputError, Item, Job, NoPlanError, Objective, Plan, Stock
from mocut.exact import Prover, prover
from mocut.lp import Relaxation, Work, last_trim_ceiling, least_material, longest_last_trim
from mocut.lp.window_dive import window_dive
from mocut.model.bundles import Bundling
from mocut.runtime.budget import Budget
from rule_jobs import mill_job, tiny_ruled_job


def solved(job, method, objectives, **options):
    """The result, or None where the method has shown that no plan exists."""
    try:
        return mocut.solve(job, method, objectives=objectives, **options)
    except NoPlanError as error:
        assert error.proven, error
        return None


def check_bound(job, bound):
    for outcome in every_outcome(job):
        floor = bound.floor(open_items=outcome["open_items"], open_stacks=outcome["open_stacks"])
        assert floor.bars <= outcome["bars"]
        assert floor.cost <= outcome["cost"]


@pytest.mark.parametrize("seed", range(14))
def test_exact_and_hybrid_give_the_true_front(seed):
    job, rng = tiny_ruled_job(seed, 5), random.Random(seed)
    usual = ("cost", rng.choice(["open_items", "open_stacks"]), "last_trim")
    for method, objectives in (("exact", usual), ("exact", rng.sample(NAMES, 4)), ("hybrid", rng.sample(NAMES, 2))):
        result = solved(job, method, objectives)
        assert (points(result.plans, objectives) if result else set()) == true_front(job, objectives), objectives
        if result:
            assert result.stopped == "proven"
            check_bound(job, result.bound)


@pytest.mark.parametrize("seed", range(24, 32))
def test_what_bounds_alone_prove_is_true(seed, monkeypatch):
    monkeypatch.setattr(prover, "_TINY_STEPS", 0)
    job = replace(tiny_ruled_job(seed, 5), bundle=None)
    job = replace(job, items=job.items[:2]) if sum(job.form.max_demand) > 6 else job
    if sum(job.form.max_demand) > 6:
        job = replace(job, items=[Item(item.length, 2, max_quantity=3) for item in job.items])
    for objectives in (("cost", "open_items"), ("bars", "last_trim"), ("trim", "patterns")):
        search, front = mocut.Search(job, objectives), true_front(job, objectives)
        try:
            for plan in least_material(search.relaxation, search.budget, np.random.default_rng(1)):
                search.offer(plan)
                for longer in longest_last_trim(search.relaxation, plan, search.budget, np.random.default_rng(1), 0.1):
                    search.offer(longer)
            complete = Prover(search).prove()
        except NoPlanError:
            assert not front
            continue
        proven = points([plan for plan in search.archive.plans if plan.proven], objectives)
        assert proven == front if complete else proven <= front
        for outcome in {(each["cost"], each["bars"], each["last_trim"]) for each in every_outcome(job)}:
            if objectives[0] == "bars":
                assert last_trim_ceiling(search.relaxation, outcome[1], search.budget) * job.form.step >= outcome[2]


def least_cost(job, whole=True):
    """By an integer program over every pattern, or its relaxation. None if there is no solution."""
    most, bundle, columns = [item.max_quantity or item.quantity for item in job.items], job.bundle or 1, []
    for number, stock in enumerate(job.stock):
        counts = (
            range(min(n // bundle, int(stock.length // item.length)) + 1)
            for n, item in zip(most, job.items, strict=True)
        )
        sizes = [int(item.length + job.kerf) for item in job.items]
        for pieces in itertools.product(*counts):
            offcut = int(stock.length) - sum(n * size for n, size in zip(pieces, sizes, strict=True))
            if offcut < -int(job.kerf) or not 0 < sum(pieces) <= (job.max_pieces or 99):
                continue
            forbidden = job.max_scrap is not None and job.max_scrap < offcut < (job.min_offcut or 10**6)
            if not forbidden and np.count_nonzero(pieces) <= (job.max_distinct or 99):
                draws = [number == other for other in range(len(job.stock))]
                columns.append([float(stock.length if stock.cost is None else stock.cost), *pieces, *draws])
    if not columns:
        return None
    table = bundle * np.array(columns).T
    lower = [item.quantity for item in job.items] + [0] * len(job.stock)
    upper = most + [np.inf if stock.quantity is None else stock.quantity for stock in job.stock]
    rows = LinearConstraint(table[1:], lower, upper)
    found = milp(table[0], constraints=rows, integrality=int(whole), options={"mip_rel_gap": 0})
    return found.fun if found.success else None


@pytest.mark.parametrize("seed", range(6))
def test_the_dives_reach_the_least_cost_and_no_bound_is_above_it(seed):
    job = mill_job(seed)
    least, inner = least_cost(job), Bundling(job).job
    try:
        relaxation = Relaxation(inner, "cost", Budget())
        lp = relaxation.bound.lp * (1 if job.priced or len(job.stock) > 1 else 1000)
        plans = list(least_material(relaxation, Budget(), np.random.default_rng(1)))
    except NoPlanError:
        assert least is None
        return
    assert lp == pytest.approx(least_cost(inner, whole=False), rel=1e-5, abs=1e-6) or inner.form.has_ranges
    assert relaxation.bound.cost <= plans[-1].cost == round(least) // job.bundle


MILL = Job(100, {23: 8, 31: 6, 44: 4, 12: 10}, max_pieces=4)
RULES = {"max_scrap": 12, "max_distinct": 2, "bundle": 2, "max_stacks": 2}
REFUSED = {"paper": {"max_scrap"}, "lp": {"max_scrap"}, "ffd": {"max_scrap", "max_stacks"}, "nsga2": set()}


@pytest.mark.parametrize("method", REFUSED)
@pytest.mark.parametrize("key", RULES)
def test_a_method_keeps_a_rule_or_names_it(method, key):
    job = replace(MILL, **{key: RULES[key] + (key == "max_stacks")})
    if key in REFUSED[method]:
        with pytest.raises(InputError, match=key):
            mocut.solve(job, method)
    else:
        # A Plan that exists has been checked against the rules, and the oracle above checks those checks.
        result = mocut.solve(job, method, objectives="bars", evaluations=60)
        assert all(plan.job == job and not plan.excess for plan in result.plans)


@pytest.mark.parametrize(
    ("rule", "says"),
    [
        ({"max_scrap": 2}, "^run 1 leaves 3, over max_scrap of 2$"),
        ({"max_scrap": 0, "min_offcut": 4}, "^run 1 leaves 3, over max_scrap of 0 and under min_offcut of 4$"),
        ({"max_distinct": 1}, "^run 1 has 2 different items on a bar, over max_distinct of 1$"),
        ({"bundle": 2}, "^run 1 has a count of 3, which is not a multiple of the bundle of 2$"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(rule, says):
    with pytest.raises(InputError, match=says):
        Plan(Job(10, {3: 3, 4: 3}, **rule), [(3, 0, [(0, 1), (1, 1)])])


@pytest.mark.parametrize(
    ("job", "says"),
    [
        (
            Job(10, {3: 10}, max_scrap=1),
            "under max_scrap of 1. It can be cut with --surplus 20%, or with --max-scrap 4$",
        ),
        (Job(10, {3: 5}, bundle=2), "bundle of 2.* ordered 5 times. It can be cut with --surplus 20%"),
        (Job(Stock(10, 1), {3: 1, 4: 1}, max_distinct=1), "max_distinct of 1.*--max-distinct 2, or with more stock"),
        (Job(Stock(10, 1), {6: 2}, max_scrap=4), "too little stock"),
        (Job(10, {6: 2, 11: 2}, bundle=2), "length 11 fits no stock"),
        (Job(10, {6: 2, 4: 2}, bundle=2, max_scrap=0, max_open=1), r"2 open items \(max_open is 1\)"),
    ],
)
def test_no_plan_names_the_rule_and_what_would_help(job, says):
    with pytest.raises(NoPlanError, match=f"^no plan exists: .*{says}") as raised:
        mocut.solve(job)
    assert raised.value.proven


def test_bundles_stay_whole_in_sequence_start_progress_and_own_objectives(monkeypatch):
    monkeypatch.setattr(mocut.method, "_PROGRESS_SECONDS", 0)
    job, seen = Job(10, [Item(3, 5, max_quantity=6), Item(4, 4), Item(6, 2)], bundle=2), []
    longest = Objective("longest", lambda plan: max(run.count for run in plan.runs))
    result = mocut.solve(job, "exact", objectives=["bars", "surplus", longest], progress=seen.append)
    assert [(plan.bars, plan.surplus, plan.longest) for plan in result.plans] == [(6, 3, 2)]
    assert result.history[-1].values == (6, 3, 2)
    assert {plan.job for progress in seen for plan in progress.plans} == {job}
    assert mocut.bound(job).bars == mocut.score(result.plans[0]).bound.bars == 6
    objectives = "open_items,interruptions,last_trim"
    assert points(mocut.sequence(result.plans[0], objectives).plans, objectives) == true_order_front(
        result.plans[0], objectives
    )
    assert mocut.solve(job, "ffd", objectives="bars", start=result).plans[0].bars == 6


def test_rules_survive_a_file_and_count_in_its_checksum(tmp_path):
    path = tmp_path / "result.json"
    job = mocut.read_job(stock=10, items={5: 4}, max_scrap="0", max_distinct=1, bundle=2, max_stacks=3)
    mocut.write_result(mocut.solve(job, objectives="bars"), path)
    assert mocut.read_result(path).job == job
    path.write_text(path.read_text().replace('"max_scrap": 0', '"max_scrap": 1'))
    with pytest.warns(UserWarning, match="was changed"):
        assert not mocut.read_result(path).plans[0].proven


def test_dives_find_plans_under_a_narrow_band_and_keep_few_items_in_work():
    # The order is made of valid bars. Its LP is a quarter of a bar short of a plan, which no last bar can take up.
    rng, made = random.Random(3), dict.fromkeys(range(150, 450, 7), 0)
    while sum(made.values()) < 500:
        if 990 <= sum(bar := rng.choices(list(made), k=rng.randint(3, 4))) <= 1000:
            made |= {length: made[length] + 2 * bar.count(length) for length in bar}
    job = Job(1000, {length: pieces for length, pieces in made.items() if pieces}, max_scrap=10)
    relaxation, draws = Relaxation(job, "bars", Budget()), np.random.default_rng(1)
    assert next(least_material(relaxation, Budget(), draws, effort=4)).bars == relaxation.floor == 138
    tries = (window_dive(relaxation.problem, relaxation.columns, 6, 138, Work(Budget(), 3e5), draws) for _ in range(8))
    assert any(runs and Plan(job, runs).open_stacks <= 10 for runs in tries)
