"""The problem and the operators inside pymoo's own algorithms."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.population import Population
from pymoo.core.termination import Termination
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

from jobs import PROBLEM_1, PROBLEM_2
from mocut import InputError, Job, NoPlanError, Objective, Plan, Stock
from mocut.ga import (
    CuttingStockProblem,
    DuplicatePlans,
    GroupCrossover,
    GroupMutation,
    GroupSampling,
    UniformGroupCrossover,
)
from mocut.ga.problem import chromosomes

ALGORITHMS = {
    "nsga2": NSGA2,
    "nsga3": lambda **parts: NSGA3(get_reference_directions("das-dennis", 3, n_partitions=4), **parts),
    "sms": SMSEMOA,
}


class UntilBars(Termination):
    """Ends a search on reaching so few bars, which lets a test allow far more evaluations than it usually takes."""

    def __init__(self, bars):
        super().__init__()
        self.bars = bars

    def _update(self, algorithm):
        reached = algorithm.n_gen > 2 and any(each.X[0].bars <= self.bars for each in algorithm.opt)
        return float(reached or algorithm.evaluator.n_eval >= 5000)


def found(problem, algorithm=NSGA2, crossover=UniformGroupCrossover, until=("n_eval", 200), seed=1):
    parts = {"sampling": GroupSampling(), "crossover": crossover(), "mutation": GroupMutation()}
    built = algorithm(pop_size=20, eliminate_duplicates=DuplicatePlans(), **parts)
    return minimize(problem, built, until, seed=seed)


@pytest.mark.parametrize("crossover", [GroupCrossover, UniformGroupCrossover])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_multi_objective_algorithms_give_plans_with_last_trim_negated(name, crossover):
    result = found(CuttingStockProblem(PROBLEM_1), ALGORITHMS[name], crossover, UntilBars(9))
    plans = list(result.X[:, 0])
    assert result.F.tolist() == [[plan.trim, plan.open_items, -plan.last_trim] for plan in plans]
    assert min(plan.bars for plan in plans) == 9


def test_the_single_objective_ga_minimises_the_papers_cost():
    result = found(CuttingStockProblem(PROBLEM_1, weights=(0.9, 0.01, 0)), GA, until=UntilBars(9))
    plan = result.X[0]
    assert plan.bars == 9
    assert result.F[0] == pytest.approx(0.9 * (1 - 14 / 17) + 0.01 * plan.open_items / 8)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_job_with_one_plan_ends_although_the_population_cannot_be_filled(name):
    result = found(CuttingStockProblem(Job(5, {2: 2})), ALGORITHMS[name])
    assert [plan.bars for plan in result.X[:, 0]] == [1]


def test_the_seed_decides_the_plans():
    first, again, other = (list(found(CuttingStockProblem(PROBLEM_2), seed=seed).X[:, 0]) for seed in (1, 1, 2))
    assert first == again != other


def test_own_objectives_and_hard_limits_reach_pymoo():
    job = replace(PROBLEM_2, max_open=3)
    longest_run = Objective("longest_run", lambda plan: max(run.count for run in plan.runs), maximise=True)
    problem = CuttingStockProblem(job, ["bars", longest_run])
    X = GroupSampling().do(problem, 5, seed=1).get("X")
    F, G = problem.evaluate(X)
    assert F.tolist() == [[plan.bars, -max(run.count for run in plan.runs)] for plan in X[:, 0]]
    assert G[:, 0].tolist() == [max(0, plan.open_items - 3) for plan in X[:, 0]]
    assert G.any()
    assert all(plan.open_items <= 3 for plan in found(problem).X[:, 0])


def test_duplicates_are_plans_with_the_same_bars_in_the_same_order():
    job = Job(5, {4: 1, 3: 1})
    runs = [(1, 0, [(0, 1)]), (1, 0, [(1, 1)])]
    forward, twin, backward = Plan(job, runs), Plan(job, runs), Plan(job, runs[::-1])
    population = Population.new(X=chromosomes([forward, twin, backward]))
    assert list(DuplicatePlans().do(population).get("X")[:, 0]) == [forward, backward]
    assert list(DuplicatePlans().do(population, population[[1]]).get("X")[:, 0]) == [backward]


@pytest.mark.parametrize(
    ("make", "error", "says"),
    [
        (lambda: CuttingStockProblem("job.json"), InputError, "expected a mocut.Job"),
        (lambda: CuttingStockProblem(PROBLEM_1, weights=(0.9, 0.2, 0)), InputError, "sum to at most 1"),
        (lambda: CuttingStockProblem(PROBLEM_1, weights=(0.9, 0.1)), InputError, "three numbers"),
        (lambda: CuttingStockProblem(PROBLEM_1).evaluate(np.zeros((1, 1))), InputError, "must be a mocut.Plan"),
        (lambda: GroupMutation(poisson_mean=-1), InputError, "poisson_mean"),
        (lambda: GroupCrossover(prob=60), InputError, "prob must be from 0 to 1"),
        (lambda: found(CuttingStockProblem(Job(9, {1: 10**6}))), InputError, "use method 'hybrid'"),
        (lambda: found(CuttingStockProblem(Job(9, {10: 1}))), NoPlanError, "fits no stock"),
        (lambda: found(CuttingStockProblem(Job(Stock(9, 1), {5: 2}))), NoPlanError, "too little stock"),
    ],
)
def test_bad_input_is_named(make, error, says):
    with pytest.raises(error, match=says):
        make()


def test_the_parameters_load_without_the_heavy_libraries():
    code = "import sys; from mocut.ga import PaperParameters; print({'numpy', 'numba', 'pymoo'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
