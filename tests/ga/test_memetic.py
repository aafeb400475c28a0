"""The memetic GA: method `nsga2`, `grouping_nsga2`, and its operators in pymoo's other algorithms."""

from dataclasses import replace
from types import SimpleNamespace

import highspy
import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.population import Population
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

import mocut
from brute_force import true_front
from jobs import PROBLEM_1, tiny_job, triplets
from mocut import InputError, Item, Job, NoPlanError, Objective, Plan, Stock
from mocut.cli import main
from mocut.ga import (
    CuttingStockProblem,
    DuplicatePlans,
    GroupMutation,
    GroupSampling,
    MemeticCrossover,
    MemeticMutation,
    MemeticSampling,
    MemeticSurvival,
    UniformGroupCrossover,
    grouping_nsga2,
)
from mocut.ga.memetic.genome import Brood
from mocut.ga.memetic.nursery import Nursery
from mocut.ga.memetic.operators import founders
from mocut.ga.memetic.variation import borrowed_moves
from mocut.ga.nsga2 import METHOD
from mocut.ga.problem import chromosomes
from mocut.lp import Relaxation
from mocut.method import Search
from mocut.model.figures import FIGURES
from mocut.patterns.problem import Problem

SMALL = Job(14, {3: 3, 4: 2, 6: 2, 7: 2, 8: 1})
DIRECTIONS = get_reference_directions("das-dennis", 3, n_partitions=2)
LONGEST_RUN = Objective("longest_run", lambda plan: max(run.count for run in plan.runs), maximise=True)


def plans_of(job, algorithm, evaluations=24, objectives=None):
    return list(minimize(CuttingStockProblem(job, objectives), algorithm, ("n_eval", evaluations), seed=1).X[:, 0])


@pytest.fixture
def no_solver(monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("the search reached for an LP")

    monkeypatch.setattr(highspy.Highs, "__init__", refuse)
    monkeypatch.setattr(Relaxation, "__init__", refuse)
    with pytest.raises(AssertionError):
        mocut.bound(SMALL)


def without_lp(job, objectives, evaluations):
    """The method's front, when all that it can see of the LP is a floor."""
    search = Search(job, objectives, evaluations=evaluations)
    search.relaxation = SimpleNamespace(problem=Problem.of(job.form, search.objectives.material), floor=0)
    METHOD.run(search, METHOD.parameters())
    return search.archive.plans


@pytest.mark.usefixtures("no_solver")
@pytest.mark.parametrize(
    ("job", "objectives"),
    [
        (SMALL, None),
        (replace(SMALL, max_open=1), "trim,setups"),
        (replace(SMALL, max_stacks=2, max_distinct=2), "bars,open_stacks"),
        (replace(SMALL, max_scrap=1, min_offcut=5), "scrap,trim_bars"),
        (tiny_job(3, several_stock=True, ranges=True, places=True), ["cost", "misplaced", LONGEST_RUN]),
    ],
)
def test_the_search_uses_no_lp(job, objectives):
    assert without_lp(job, objectives, 30)


@pytest.mark.usefixtures("no_solver")
def test_stock_that_only_a_perfect_packing_fits_needs_no_lp():
    job = replace(triplets(10), stock=[Stock(1000, 10)])
    assert without_lp(job, "trim", 1)[0].trim == 0


@pytest.mark.usefixtures("no_solver")
def test_where_no_founder_fits_the_store_plans_that_overdraw_it_evolve_until_one_does(monkeypatch):
    job = Job([Stock(14, 3, cost=5), Stock(14, 1, cost=2)], SMALL.items)

    def none_within_the_store(nursery, *arguments, **options):
        return [] if nursery.context.job is job else founders(nursery, *arguments, **options)

    monkeypatch.setattr("mocut.ga.memetic.algorithm.founders", none_within_the_store)
    assert [plan.cost for plan in without_lp(job, "cost", 1)] == [17]


@pytest.mark.usefixtures("no_solver")
@pytest.mark.parametrize("figure", sorted(set(FIGURES) - {"trim"}))
def test_no_borrowed_move_uses_an_lp(figure):
    # The first item is wanted last, so that pieces are misplaced.
    items = [Item(3, 5, max_quantity=6, first_bar=3), Item(4, 4, last_bar=2), Item(6, 3)]
    job, rng = Job([Stock(14), Stock(9, 2)], items, min_offcut=4), np.random.default_rng(1)
    plan = Plan(job, [(item.quantity, 0, [(number, 1)]) for number, item in enumerate(job.items)])
    context = replace(Nursery(CuttingStockProblem(job, ["trim", figure])).context, effort=0.2)
    moves = borrowed_moves(job, context.objectives)
    assert plan.misplaced
    assert moves
    for move in moves:
        assert all(child.job is job for child in move.apply(plan, plan, context, rng).plans)


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_true_front_of_a_tiny_job(seed):
    job, objectives = tiny_job(seed, several_stock=seed == 1), ("trim", "open_items")
    result = mocut.solve(job, "nsga2", objectives=objectives, evaluations=36)
    assert {(plan.trim, plan.open_items) for plan in result.plans} == set(true_front(job, objectives))


def test_it_stops_on_meeting_the_bound_and_takes_millions_of_pieces():
    result = mocut.solve(Job(100, {50: 10**6, 30: 10**6, 20: 10**6}), "nsga2", objectives="bars")
    assert (result.stopped, result.plans[0].bars, result.plans[0].proven) == ("proven", 10**6, True)


def test_the_least_stock_is_no_proof_of_least_trim_where_demand_has_a_range():
    job = Job(13, [Item(7, 2), Item(3, 1, max_quantity=4)])
    result = mocut.solve(job, "nsga2", objectives="trim", evaluations=30)
    assert (result.stopped, result.plans[0].trim) == ("evaluations", 0)


def test_it_stalls_long_before_a_far_time_limit():
    assert mocut.solve(Job(5, {2: 2}), "nsga2", time_limit=3600).stopped == "stalled"


def test_the_number_of_cores_makes_no_difference():
    one, three = (plans_of(PROBLEM_1, grouping_nsga2(threads=threads), 36) for threads in (1, 3))
    assert one == three


@pytest.mark.parametrize(
    ("without", "absent"),
    [
        ("crossover", {"mean_values", "splice", "fullest_first"}),
        ("mutation", {"construct", "rebuild_tail", "exchange"}),
    ],
)
def test_an_operator_can_be_left_out(without, absent):
    used = set(mocut.solve(SMALL, "nsga2", evaluations=30, without=without).statistics["moves"])
    assert used - {"sampling"}
    assert not used & absent


def test_the_command_line_passes_the_operators_on_and_only_to_nsga2(capsys):
    command = ["solve", "--stock", "10", "--item", "3x20001", "--operators", "paper"]
    assert main([*command, "--method", "nsga2"]) == 2
    assert "piece by piece" in capsys.readouterr().err
    assert main(command) == 2
    assert "add --method nsga2" in capsys.readouterr().err


def test_plans_to_start_from_join_the_first_generation():
    start = Plan(SMALL, [(item.quantity, 0, [(number, 1)]) for number, item in enumerate(SMALL.items)])
    found = minimize(CuttingStockProblem(SMALL), grouping_nsga2(start=[start]), ("n_gen", 1), seed=1)
    assert start in list(found.pop.get("X")[:, 0])


def test_bundles_are_kept_to_inside_pymoo():
    job = Job(14, {3: 6, 4: 4, 7: 4}, bundle=2)
    plans = plans_of(job, grouping_nsga2())
    assert min(plan.bars for plan in plans) == 6
    assert all(plan.job is job and run.count % 2 == 0 for plan in plans for run in plan.runs)


@pytest.mark.parametrize(
    "algorithm",
    [
        lambda **parts: NSGA2(6, survival=MemeticSurvival(), eliminate_duplicates=False, **parts),
        lambda **parts: NSGA3(DIRECTIONS, eliminate_duplicates=False, **parts),
        lambda **parts: SMSEMOA(6, eliminate_duplicates=False, **parts),
        lambda **parts: MOEAD(DIRECTIONS, n_neighbors=3, **parts),
        lambda **parts: NSGA2(6, eliminate_duplicates=DuplicatePlans(), **parts | {"sampling": GroupSampling()}),
        lambda **parts: NSGA2(6, eliminate_duplicates=DuplicatePlans(), **parts | {"mutation": GroupMutation()}),
    ],
    ids=["nsga2", "nsga3", "sms", "moead", "the paper's sampling", "the paper's mutation"],
)
def test_the_operators_work_in_other_algorithms(algorithm):
    parts = {"sampling": MemeticSampling(), "crossover": MemeticCrossover(), "mutation": MemeticMutation()}
    assert min(plan.bars for plan in plans_of(SMALL, algorithm(**parts), 18)) == 4


def test_nsga3_is_decided_by_the_seed_under_a_hard_limit_if_it_selects_at_random():
    def population():
        parts = {"sampling": GroupSampling(), "crossover": UniformGroupCrossover(), "mutation": GroupMutation()}
        algorithm = NSGA3(DIRECTIONS, 20, selection=RandomSelection(), eliminate_duplicates=DuplicatePlans(), **parts)
        found = minimize(CuttingStockProblem(replace(PROBLEM_1, max_open=2)), algorithm, ("n_gen", 4), seed=1)
        assert any(individual.X[0].excess for individual in found.pop)
        return list(found.pop.get("X")[:, 0])

    assert population() == population()


def test_no_child_breaks_a_limit_on_order_that_its_parent_keeps():
    job, rng = Job(100, {50: 2, 30: 2, 20: 2}, max_open=0), np.random.default_rng(1)
    apart = Plan(job, [(1, 0, [(item, 2)]) for item in range(3)])
    mixed = Plan(job, [(2, 0, [(item, 1) for item in range(3)])])
    nursery, parent = Nursery(CuttingStockProblem(job)), Population.new(X=chromosomes([apart]))[0]
    brood = Brood("exchange", [mixed], nursery.genome(parent, rng).values, 1.0)
    assert [child.X[0] for child in nursery.children(brood, parent)] == [apart]


def test_survival_puts_the_front_first_and_then_concentrated_trim():
    job = Job(10, {6: 1, 4: 1, 3: 1, 2: 1})
    gathered = Plan(job, [(1, 0, [(0, 1), (1, 1)]), (1, 0, [(2, 1), (3, 1)])])
    spread = Plan(job, [(1, 0, [(0, 1), (3, 1)]), (1, 0, [(1, 1), (2, 1)])])
    wasteful = Plan(job, [(1, 0, [(0, 1), (1, 1)]), (1, 0, [(2, 1)]), (1, 0, [(3, 1)])])
    for order in ([gathered, wasteful, spread, gathered], [spread, wasteful, gathered]):
        survivors = MemeticSurvival().do(CuttingStockProblem(job, "bars"), Population.new(X=chromosomes(order)))
        assert list(survivors.get("X")[:, 0]) == [gathered, spread, wasteful]
        assert survivors.get("rank").tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("make", "error", "says"),
    [
        (lambda: mocut.solve(SMALL, "nsga2", operators="papre"), InputError, "did you mean 'paper'"),
        (lambda: mocut.solve(SMALL, "nsga2", without="mutaton"), InputError, "did you mean 'mutation'"),
        (lambda: mocut.solve(SMALL, "nsga2", operators="paper", without="mutation"), InputError, "only the memetic"),
        (lambda: grouping_nsga2(1), InputError, "pop_size"),
        (lambda: grouping_nsga2(threads=0), InputError, "threads"),
        (lambda: grouping_nsga2(start=[1]), InputError, "list of plans"),
        (lambda: MemeticMutation(2), InputError, "prob must be from 0 to 1"),
        (lambda: plans_of(Job(9, {10: 1}), grouping_nsga2()), NoPlanError, "fits no stock"),
        (lambda: plans_of(Job(Stock(9, 1), {5: 2}), grouping_nsga2()), NoPlanError, "ran out of stock"),
    ],
)
def test_bad_input_is_named(make, error, says):
    with pytest.raises(error, match=says):
        make()
