import pytest

from fronts import APART, FRONT, result_of
from mocut import InputError, read_jobs
from mocut.explorer import searching
from mocut.explorer.downloads import download
from mocut.explorer.order import Order
from mocut.explorer.views import Views
from mocut.io import result_json
from mocut.io.source import Content

TWO_WOODS = "Material,Length,Qty\noak,40,3\nash,120,1"


def order(pieces, stock="100", bars="", **texts):
    return Order({"pieces": pieces, **texts}, ((stock, bars, ""),), ())


def finish(workbench):
    workbench.searching.wait()
    return Views(workbench).progress()


def results_of(workbench):
    return [found.result for found in workbench.fronts.values()]


def test_a_material_without_a_plan_costs_only_itself_and_is_not_forgotten(workbench):
    workbench.change(order(TWO_WOODS))
    workbench.find_plans()
    ((title, why),) = finish(workbench)["failures"]
    assert (title, "“Cut what the stock allows”" in why, "--" in why) == ("ash (2 of 2)", True, False)
    assert [result.plans[0].bars for result in results_of(workbench)] == [2]
    workbench.search_on(0, {})
    assert finish(workbench)["failures"] == [(title, why)]


def test_a_partial_plan_says_what_is_not_cut_and_leaves_a_store_that_reads_back(workbench):
    workbench.change(order(TWO_WOODS, bars="1", partial="on", min_offcut="15"))
    workbench.find_plans()
    finish(workbench)
    page = Views(workbench).fronts()
    assert "NOT CUT (1 piece, 40 in all)" in page
    assert "NOT CUT, all of ash" in page
    store = Content("store.csv", download("store.csv", results_of(workbench), ["0"]))
    (job,) = read_jobs(Content("next.csv", "Material,Length,Qty\noak,10,1"), stock_file=store)
    assert [(entry.length, entry.quantity) for entry in job.stock if entry.quantity] == [(20, 1)]


def test_a_result_opens_with_its_order_and_is_outdated_by_a_change(workbench):
    workbench.open(Content("result.json", result_json(FRONT)))
    assert (results_of(workbench)[0].plans, workbench.checked.jobs) == (FRONT.plans, [FRONT.job])
    assert not workbench.outdated
    opened = workbench.order
    workbench.change(opened.with_settled({"kerf": 1}))
    assert workbench.outdated
    workbench.change(opened)
    assert not workbench.outdated


def test_searching_on_passes_the_region_and_the_front_and_tells_what_is_new(workbench, monkeypatch):
    calls = []
    monkeypatch.setattr(searching, "solve", lambda job, **options: calls.append(options) or FRONT)
    workbench.open(Content("result.json", result_json(result_of([APART]))))
    workbench.search_on(0, {"open_items": [None, 1]})
    finish(workbench)
    assert [calls[0][key] for key in ("region", "seed")] == [{"open_items": [None, 1]}, 2]
    assert calls[0]["start"].plans == (APART,)
    assert workbench.fronts[0].outcome == "That found 2 new plans, 1 in range."


def test_a_fault_in_a_search_is_shown_and_the_next_search_goes_on_from_the_last_front(workbench, monkeypatch):
    starts = []
    monkeypatch.setattr(searching, "solve", lambda job, **options: starts.append(options["start"].plans) or 1 / 0)
    workbench.open(Content("result.json", result_json(FRONT)))
    for _ in range(2):
        workbench.find_plans()
        assert "ZeroDivisionError" in finish(workbench)["failures"][0][1]
    assert starts == [FRONT.plans] * 2
    workbench.change(workbench.order.with_settled({"kerf": 1}))
    assert (workbench.failures, Views(workbench).order()["listed"]["kerf"]) == ([], "1")


def test_one_search_runs_at_a_time_and_a_stop_leaves_out_the_materials_to_come(workbench, monkeypatch):
    monkeypatch.setattr(searching, "solve", lambda job, stop, **_: stop.wait() and FRONT)
    workbench.change(order(TWO_WOODS))
    workbench.find_plans()
    with pytest.raises(InputError, match="a search is running"):
        workbench.find_plans()
    workbench.stop()
    assert finish(workbench)["failures"][-1] == ("ash (2 of 2)", "The search was stopped before it came to this")
