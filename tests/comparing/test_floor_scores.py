import math
from dataclasses import replace

import pytest

from mocut import Bound, Job, Plan, Result
from mocut.comparing.assessment import scored
from mocut.comparing.floors import highest_bound
from mocut.model.bound import Floor
from mocut.model.result import Snapshot

JOB = Job(10, {6: 4, 4: 4})
MIXED = Plan(JOB, [(4, 0, [(0, 1), (1, 1)])])
APART = Plan(JOB, [(4, 0, [(0, 1)]), (2, 0, [(1, 2)])])
SINGLY = Plan(JOB, [(4, 0, [(0, 1)]), (4, 0, [(1, 1)])])
BOUND = Bound(4.0, 4, 40, by_open=(Floor(1, 6.0, 6, 60),))


def run(method, plans, *, seed=1, ended=("done", 10, 1.0), gains=None):
    """`gains` has the evaluations and seconds at which each plan was found."""
    moments = gains or [(1, 0.0)] * len(plans)
    history = tuple(Snapshot(*at, (float(p.trim), p.open_items)) for at, p in zip(moments, plans, strict=True))
    stopped, evaluations, seconds = ended
    return Result(
        JOB, method, seed, ("trim", "open_items"), evaluations, seconds, stopped, BOUND, plans, history=history
    )


def compared(*results):
    return scored("job", results, run("joint", (MIXED, APART)), [1], {result.method: "" for result in results})


def test_runs_are_scored_against_the_floor_at_each_step():
    runs = run("whole", (MIXED, APART)), run("lean", (MIXED,)), run("loose", (MIXED, SINGLY))
    comparison = compared(*runs, run("lean", (MIXED, APART), seed=2))
    scores = [(score.floor_gap, score.limits_closed) for score in comparison.scores[:3]]
    assert scores == [(0, 1), (100 / 3, 2 / 3), (pytest.approx(100 * (8 / 6 - 1) / 3), 2 / 3)]
    one_open, two_open, unlimited = comparison.by_limit
    assert one_open == (1, 6, {"whole": (6, 6, 6), "lean": (math.inf, 6, math.inf), "loose": (8, 8, 8)})
    assert (two_open[:2], unlimited[:2]) == ((2, 4), (None, 4))
    assert "<td>1</td><td>6</td><td>6</td><td>none (6–none)</td><td>8</td>" in comparison._repr_html_()


def test_equal_effort_is_what_every_run_had():
    quick = run("quick", (MIXED, APART), ended=("evaluations", 100, 0.5), gains=[(5, 0.1), (90, 0.4)])
    slow = run("slow", (MIXED, APART), ended=("time", 20, 3.0), gains=[(1, 0.2), (20, 2.9)])
    late = run("late", (MIXED,), ended=("done", 1, 0.9), gains=[(1, 0.9)])
    comparison = compared(quick, slow, late)
    assert comparison.equal_effort == (20, 0.5)
    # On the scale, the two plans are (0, 1) and (1, 0), and the reference point is (1.1, 1.1).
    one = pytest.approx(0.11 / 0.21)
    assert [(s.at_equal_time, s.at_equal_evaluations) for s in comparison.scores] == [(1, one), (one, 1), (0, one)]


def test_the_joint_bound_is_the_highest_at_each_limit():
    other = replace(BOUND, lp=3.5, converged=False, by_open=(Floor(0, 5.0, 5, 50, False), Floor(2, 4.5, 5, 50)))
    joint = highest_bound([BOUND, other])
    assert (joint.lp, joint.converged) == (4, True)
    assert [(step.limit, step.bars, step.converged) for step in joint.by_open] == [
        (0, 6, False),
        (1, 6, True),
        (2, 5, True),
    ]
