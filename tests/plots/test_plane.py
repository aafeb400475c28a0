import pytest

import mocut
from fronts import FRONT, priced_front, result_of
from jobs import tiny_job
from mocut import Bound, Job, Plan, Stock
from mocut.model.figures import FIGURES
from mocut.plots.bounds import bound_lines, floor_steps
from mocut.plots.plane import plane, ranked_figures, staircase, y_axes


def one_bar(stock, bound):
    return result_of([Plan(Job(stock, {4: 2}), [(1, 0, [(0, 2)])])], bound=bound)


def heights(result, name):
    return [line.value for line in bound_lines(result, name)]


def test_the_bounds_are_labelled_in_bars_and_drawn_in_the_figure():
    result = one_bar(10, Bound(0.9, 1, 10))
    assert bound_lines(result, "trim") == [(1, "LP bound: 0.90 bars"), (2, "rounded up: 1 bar")]
    assert heights(result, "trim_percent") == pytest.approx([100 / 9, 20])
    assert heights(result, "open_items") == []


def test_a_whole_lp_bound_is_one_line():
    assert bound_lines(one_bar(10, Bound(1.0, 1, 10)), "bars") == [(1, "LP bound: 1 bar")]


def test_one_priced_length_turns_cost_into_trim():
    assert heights(one_bar(Stock(10, cost=5), Bound(4.5, 1, 5)), "trim") == [1, 2]


def test_several_priced_lengths_bound_cost_and_bars_but_not_trim():
    result = priced_front()
    assert [heights(result, name) for name in ("cost", "bars", "trim")] == [[15.25, 16], [2], []]


@pytest.mark.parametrize("seed", range(20))
def test_no_plan_of_an_exact_front_lies_under_a_line(seed):
    job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3 == 0)
    result = mocut.solve(job, "exact", objectives="trim,cost,bars")
    lines = [(name, value) for name in FIGURES for value in heights(result, name)]
    assert len(lines) >= 2
    assert all(plan.figure(name) >= value - 1e-6 for plan in result.plans for name, value in lines)


@pytest.mark.parametrize("seed", range(6))
def test_no_plan_of_an_exact_front_lies_under_the_staircase(seed):
    job = tiny_job(seed, several_stock=seed % 2, ranges=seed % 3 == 0)
    result = mocut.solve(job, "exact", objectives="trim,cost,bars,open_items")
    for plan in result.plans:
        steps = {name: floor_steps(result, "open_items", name, plan.open_items) for name in FIGURES}
        assert steps["bars"]
        assert all(plan.figure(name) >= own[0][1] - 1e-6 for name, own in steps.items() if own)


def test_the_material_stands_upright_whatever_the_order_of_objectives():
    result = result_of(FRONT.plans, ("last_trim", "setups", "trim"))
    assert ranked_figures(result, 1) == ["trim", "setups", "last_trim"]
    assert ranked_figures(result_of(FRONT.plans, ("bars",)), 3) == ["bars", "open_items", "last_trim"]


def test_the_scale_of_bars_lines_up_with_that_of_trim():
    axes = y_axes(plane(FRONT, FRONT.plans, None, None), (0, 250))
    assert axes["yaxis2"]["range"] == [2, 4.5]


def test_a_staircase_follows_the_direction_of_each_figure():
    points = [(1, 5), (2, 6), (2, 3), (4, 4)]
    assert staircase(points, (False, False)) == [(1, 5), (2, 3)]
    assert staircase(points, (True, False)) == [(4, 4), (2, 3)]
    assert staircase(points, (False, True)) == [(1, 5), (2, 6)]
