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


def finish(workspace):
    workspace.searching.wait()
    return Views(workspace).progress()


def results_of(workspace):
    return [found.result for found in workspace.fronts.values()]


def test_a_material_without_a_plan_costs_only_itself_and_is_not_forgotten(workspace):
    workspace.change(order(TWO_WOODS))
    workspace.find_plans()
    ((title, why),) = finish(workspace)["failures"]
    assert (title, "“Cut what the stock allows”" in why, "--" in why) == ("ash (2 of 2)", True, False)
    assert [result.plans[0].bars for result in results_of(workspace)] == [2]
    workspace.search_on(0, {})
    assert finish(workspace)["failures"] == [(title, why)]


def test_a_partial_plan_says_what_is_not_cut_and_leaves_a_store_that_reads_back(workspace):
    workspace.change(order(TWO_WOODS, bars="1", partial="on", min_offcut="15"))
    workspace.find_plans()
    finish(workspace)
    page = Views(workspace).fronts()
    assert "NOT CUT (1 piece, 40 in all)" in page
    assert "NOT CUT, all of ash" in page
    store = Content("store.csv", download("store.csv", results_of(workspace), ["0"]))
    (job,) = read_jobs(Content("next.csv", "Material,Length,Qty\noak,10,1"), stock_file=store)
    assert [(entry.length, entry.quantity) for entry in job.stock if entry.quantity] == [(20, 1)]


def test_a_result_opens_with_its_order_and_is_outdated_by_a_change(workspace):
    workspace.open(Content("result.json", result_json(FRONT)))
    assert (results_of(workspace)[0].plans, workspace.checked.jobs) == (FRONT.plans, [FRONT.job])
    assert not workspace.outdated
    opened = workspace.order
    workspace.change(opened.with_settled({"kerf": 1}))
    assert workspace.outdated
    workspace.change(opened)
    assert not workspace.outdated


def test_searching_on_passes_the_region_and_the_front_and_tells_what_is_new(workspace, monkeypatch):
    calls = []
    monkeypatch.setattr(searching, "solve", lambda job, **options: calls.append(options) or FRONT)
    workspace.open(Content("result.json", result_json(result_of([APART]))))
    workspace.search_on(0, {"open_items": [None, 1]})
    finish(workspace)
    assert [calls[0][key] for key in ("region", "seed")] == [{"open_items": [None, 1]}, 2]
    assert calls[0]["start"].plans == (APART,)
    assert workspace.fronts[0].outcome == "That found 2 new plans, 1 in range."


def test_a_fault_in_a_search_is_shown_and_the_next_search_goes_on_from_the_last_front(workspace, monkeypatch):
    starts = []
    monkeypatch.setattr(searching, "solve", lambda job, **options: starts.append(options["start"].plans) or 1 / 0)
    workspace.open(Content("result.json", result_json(FRONT)))
    for _ in range(2):
        workspace.find_plans()
        assert "ZeroDivisionError" in finish(workspace)["failures"][0][1]
    assert starts == [FRONT.plans] * 2


def test_one_search_runs_at_a_time_and_a_stop_leaves_out_the_materials_to_come(workspace, monkeypatch):
    monkeypatch.setattr(searching, "solve", lambda job, stop, **_: stop.wait() and FRONT)
    workspace.change(order(TWO_WOODS))
    workspace.find_plans()
    with pytest.raises(InputError, match="a search is running"):
        workspace.find_plans()
    workspace.stop()
    assert finish(workspace)["failures"][-1] == ("ash (2 of 2)", "The search was stopped before it came to this")
