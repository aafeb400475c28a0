from fractions import Fraction

from fronts import APART, FRONT, MIXED, own_front, priced_front, result_of
from mocut import Bound, Job, Plan, Stock
from mocut.display import summary


def sentences(result):
    return [trade_off.text for trade_off in summary.trade_offs(result)]


def test_fewer_open_items_are_priced_in_bars():
    assert summary.trade_offs(FRONT) == [(APART, "Going from 3 open items to 0 takes 1 more bar (3 in all, +50.0%).")]


def test_the_first_objective_is_the_currency():
    assert sentences(result_of([MIXED, APART], ("open_items", "trim"))) == [
        "Going from 3 bars to 2 takes 3 more open items (3 in all)."
    ]


def test_last_trim_is_weighed_when_nothing_else_is():
    assert sentences(priced_front()) == [
        "Raising last trim from 12 cm to 42 cm adds 2.00 to cost (19.00 in all, +11.8%)."
    ]


def test_an_own_objective_is_told_in_its_own_direction():
    assert sentences(own_front()) == ["Raising smooth cuts from 1.5 to 4 takes 1 more bar (3 in all, +50.0%)."]


def test_a_gain_at_no_cost_in_the_first_objective_names_what_gives_way():
    paired = Plan(MIXED.job, [(1, 0, [(0, 2)]), (1, 0, [(1, 2), (2, 2)])])
    assert sentences(result_of([MIXED, paired], ("trim", "open_items", "patterns"))) == [
        "Going from 2 patterns to 1 takes 3 more open items (3 in all)."
    ]


def test_one_objective_has_no_trade_off():
    assert sentences(result_of([MIXED], ("trim",))) == []


def test_a_long_staircase_is_told_by_its_first_steps_and_its_end():
    job = Job(10, {1: 10})
    plans = [
        Plan(job, [(1, 0, [(0, 10 - n)]), (n, 0, [(0, 1)])]).marked(extra={"rush": -float(n)}) for n in range(1, 9)
    ]
    assert [step.plan.bars for step in summary.trade_offs(result_of(plans, ("bars", "rush")))] == [3, 4, 5, 9]


def test_only_a_plan_at_the_bound_is_called_the_least():
    assert (
        summary.bound_text(FRONT, MIXED)
        == "No plan can use fewer bars: the LP bound is 1.90, and 2 is the least possible."
    )
    assert (
        summary.bound_text(FRONT, APART)
        == "It is 1 bar above the lower bound of 2: the LP bound is 1.90, a gap of 57.89%."
    )


def test_a_priced_bound_is_told_in_money():
    result = priced_front()
    assert summary.bound_text(result, result.plans[0]).startswith("Its cost is 1.00 above the lower bound of 16.00")


def test_an_unfinished_bound_is_not_passed_off_as_the_lp_optimum():
    result = result_of([APART], bound=Bound(1.5, 2, 200, converged=False))
    assert "the LP bound is at least 1.50" in summary.bound_text(result, APART)


def test_trim_is_not_counted_in_bars_when_they_differ_in_length():
    assert summary.material_figure(Job([Stock(10), Stock(8)], {4: 2}), "trim") == "trim"


def test_only_long_totals_get_thousands_separators():
    job = Job(12000, {4: 1}, unit="mm")
    assert [summary.number_text(job, "trim", trim) for trim in (6900, Fraction(55201, 2))] == ["6900", "27,600.5"]
    assert summary.length_with_unit(job, 12000) == "12000 mm"


def test_lengths_keep_the_notation_of_the_job():
    job = Job(144, {Fraction(345, 8): 1}, unit="in", notation="feet")
    assert summary.amount(job, "trim", Fraction(345, 8)) == "trim 3' 7 1/8\""
