"""mocut leaves the user's process as it found it. All but the last test read one run of a user's program."""

import json
import os
import subprocess
import sys

import pytest

import mocut

PROGRAM = """
import json, multiprocessing, sys
import highspy, mocut

mocut.solve(mocut.Job(10, {3: 4, 4: 2}))
seen = {"heavy": [name for name in ("pymoo", "plotly", "pulp", "scipy.linalg") if name in sys.modules]}
seen["blas"] = sys.modules["numba.np.arraymath"]._HAVE_BLAS
import scipy.linalg.cython_blas

def own_model(threads):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", threads)
    model.minimize(model.addIntegral(lb=1.5))
    return model.getModelStatus().name

def cost(method):
    stock = [mocut.Stock(100, cost=10), mocut.Stock(70, cost=8), mocut.Stock(55, cost=6)]
    job = mocut.Job(stock, {47: 5, 33: 7, 26: 3, 18: 5})
    return float(mocut.solve(job, method, objectives="cost").plans[0].cost)

seen["own"] = [own_model(3)]
seen["parent"] = [cost("lp"), cost("hybrid")]
if "fork" in multiprocessing.get_all_start_methods():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        seen["child"] = pool.map_async(cost, ["lp", "hybrid"]).get(120)
seen["own"].append(own_model(4))
print(json.dumps(seen))
"""


@pytest.fixture(scope="module")
def seen():
    return json.loads(subprocess.run([sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE, check=True).stdout)


def test_an_easy_job_loads_no_heavy_library(seen):
    assert seen["heavy"] == []


def test_numba_keeps_its_blas(seen):
    assert seen["blas"] is True


def test_the_users_own_highs_models_may_have_any_threads_before_and_after(seen):
    assert seen["own"] == ["kOptimal", "kOptimal"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_worker_solves_as_its_parent_did(seen):
    assert seen["child"] == seen["parent"]


def test_an_own_objective_whose_name_is_used_again_is_measured_anew():
    from mocut.ga import CuttingStockProblem

    job, rate = mocut.Job(10, {5: 4}), [1]
    objectives = ["trim", mocut.Objective("wear", lambda plan: rate[0] * plan.bars)]
    plan = mocut.solve(job, "ffd", objectives=objectives).plans[0]
    rate[0] = 10
    search = mocut.Search(job, objectives)
    search.offer(plan)
    assert (plan.wear, search.archive.plans[0].wear) == (2, 20)
    other = CuttingStockProblem(job, ["trim", mocut.Objective("wear", lambda plan: -1)])
    assert other.objectives.point(plan) == (0, -1)
