import numpy as np
import pytest

from jobs import PAPER_MACHINE, SINUANY, tiny_job
from lp_oracle import endings, material_of, relaxed
from mocut.lp import last_trim_ceiling, least_material, longest_last_trim
from mocut.runtime.budget import Budget


def improved(relaxation):
    rng = np.random.default_rng(1)
    *_, plan = least_material(relaxation, Budget(), rng)
    return [plan, *longest_last_trim(relaxation, plan, Budget(), rng)]


@pytest.mark.parametrize(("job", "bars", "last_trim"), [(SINUANY, 47, 499.5), (PAPER_MACHINE, 73, 580)])
def test_the_ceiling_is_reached_on_published_jobs(job, bars, last_trim):
    relaxation = relaxed(job, "bars")
    assert last_trim_ceiling(relaxation, bars, Budget()) * job.form.step == last_trim
    plan = improved(relaxation)[-1]
    assert (plan.bars, plan.last_trim) == (bars, last_trim)


def test_the_ceiling_holds_at_every_material():
    budget, stopped = Budget(), Budget()
    stopped.interrupted = True
    for seed in range(40):
        job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3 == 0, most_pieces=9)
        relaxation, outcomes = relaxed(job), endings(job)
        for cost in sorted({cost for cost, _ in outcomes})[:3]:
            longest = max(offcut for least, offcut in outcomes if least <= cost)
            for clock in (budget, stopped):
                assert last_trim_ceiling(relaxation, cost, clock) >= longest


def test_last_trims_grow_to_the_longest_and_the_ceiling_learns_it():
    for seed in range(40):
        job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3 == 0, most_pieces=9)
        relaxation = relaxed(job)
        plans = improved(relaxation)
        trims, material = [plan.tally.last_trim for plan in plans], material_of(plans[0])
        assert trims == sorted(set(trims))
        assert all(material_of(plan) <= material for plan in plans)
        assert trims[-1] == max(offcut for least, offcut in endings(job) if least <= material)
        assert last_trim_ceiling(relaxation, material, Budget()) == trims[-1]
