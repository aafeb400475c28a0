"""The public figures: that each draws the right numbers, and refuses the wrong thing in words."""

from dataclasses import replace

import pytest

from fronts import APART, FRONT, LONG_TAIL, MIXED, marked_up_front, own_front, priced_front, result_of, stepped_front
from mocut import InputError, Job, Plan, plots
from mocut.plots.comparisons import method_fronts, swept_points
from mocut.plots.progress import curves

OF_A_RESULT = [plots.front, plots.front_3d, plots.parallel, plots.diagram, plots.timeline, plots.convergence]


def trace(figure, name):
    (found,) = figure.select_traces({"name": name})
    return found


def points(figure, name):
    return list(zip(trace(figure, name).x, trace(figure, name).y, strict=True))


def test_the_front_is_trim_against_open_items_coloured_by_last_trim():
    figure = plots.front(FRONT)
    assert points(figure, "shortlist") == [(3, 0), (0, 100)]
    assert trace(figure, "shortlist").marker.color == (0, 60)
    assert trace(figure, "better only in last trim").customdata == (2,)
    assert [note.text for note in figure.layout.annotations] == ["LP bound: 1.90 bars", "rounded up: 2 bars"]


def test_the_floor_is_a_staircase_under_the_front_on_either_axis():
    result = stepped_front()
    (left, *_), *steps, (right, _) = points(plots.front(result), "floor")
    assert (left < 0, steps, right > 3) == (True, [(2, 100), (2, 0)], True)
    assert points(plots.front(result, x="bars", y="open_items"), "floor")[1:3] == [(204, 2), (203, 2)]
    assert not list(plots.front(result, x="setups").select_traces({"name": "floor"}))


def test_the_balanced_plan_is_marked_in_every_view_and_hovers_give_both_gaps():
    result = stepped_front()
    assert points(plots.front(result), "balanced") == [(0, 100)]
    assert trace(plots.front_3d(result), "balanced").z == (100,)
    assert plots.parallel(result).data[0].line.color == (0, 1, 0)
    hover = trace(plots.front(result), "shortlist").hovertext[1]
    assert all(words in hover for words in ("balanced", "0.74% above the LP bound", "Fewest bars for 0 open: proven"))
    assert "50.00% above its own floor" in trace(plots.front(FRONT), "shortlist").hovertext[1]


def test_no_two_of_96_items_look_alike():
    job = Job(10**4, dict.fromkeys(range(1, 97), 1))
    paint = trace(plots.diagram(Plan(job, [(1, 0, [(item, 1) for item in range(96)])])), "pieces").marker
    assert len(set(zip(paint.color, paint.pattern.shape, strict=True))) == 96


def test_any_figures_can_be_the_axes():
    figure = plots.front(FRONT, x="bars", y="setups")
    assert points(figure, "shortlist") == [(2, 1), (3, 3)]
    assert [shape.x0 for shape in figure.layout.shapes] == [1.9, 2]
    assert trace(plots.front_3d(FRONT, ["bars", "setups", "trim"]), "shortlist").z == (0, 100)


def test_parallel_coordinates_put_the_best_end_down():
    trim, smooth_cuts = plots.parallel(own_front()).data[0].dimensions
    assert (trim.range, smooth_cuts.range, smooth_cuts.label) == ((0, 100), (4, 1.5), "smooth cuts")


@pytest.mark.parametrize("draw", OF_A_RESULT)
@pytest.mark.parametrize(
    "result",
    [
        result_of([MIXED], ("last_trim",)),
        result_of([MIXED, APART, LONG_TAIL], ("patterns", "trim_percent", "open_stacks", "scrap", "last_trim")),
        own_front(),
        priced_front(),
        marked_up_front(),
    ],
    ids=["one", "five", "own", "priced", "markup"],
)
def test_every_view_takes_any_objectives_and_lets_no_markup_through(draw, result):
    drawn = str(draw(result).to_dict())
    assert not any(raw in drawn for raw in ("<img", "<i>", "$x$", "nan", "inf,"))


def test_an_item_keeps_its_colour_from_plan_to_plan():
    def colours(plan):
        pieces = trace(plots.diagram(plan), "pieces")
        return set(zip(pieces.text, pieces.marker.color, strict=True))

    assert colours(MIXED) == colours(LONG_TAIL)
    assert len({colour for _, colour in colours(MIXED)}) == 3


def test_the_diagram_shows_counts_kerfs_and_offcuts():
    figure = plots.diagram(priced_front().plans[1])
    assert [bars.name for bars in figure.data] == ["pieces", "kerf", "end trim", "offcut", "offcut to keep"]
    assert trace(figure, "offcut to keep").x == (42,)
    assert plots.diagram(MIXED).layout.yaxis.ticktext == ("2 ×",)


def test_a_long_plan_is_all_there_and_says_that_only_part_is_in_view():
    plan = Plan(Job(200, dict.fromkeys(range(101, 201), 10**4)), [(10**4, 0, [(item, 1)]) for item in range(100)])
    assert len(trace(plots.diagram(plan), "pieces").x) == len(trace(plots.timeline(plan), "being cut").x) == 100
    assert "80 of 100 runs" in plots.diagram(plan).layout.title.text


def test_convergence_replays_the_history_to_the_end_of_the_search():
    (curve,) = curves([FRONT])
    assert curve.evaluations == [10, 100, 1000, 5000]
    assert curve.leader["open_items"] == [1, 0, 3, 3]
    # Scaled, the plans lie at (1, 1/3), (1, 0) and (0, 1), under a reference point of (1.1, 1.1).
    assert curve.hypervolume == pytest.approx([0.1 * (1.1 - 1 / 3) / 0.21, 0.11 / 0.21, 1, 1])
    assert plots.convergence(FRONT, "seconds").data[0].x[-1] == 0.5


def test_a_result_without_history_converges_at_its_end():
    (curve,) = curves([replace(FRONT, history=())])
    assert set(curve.evaluations) == {5000}
    assert curve.hypervolume[-1] == pytest.approx(1)


def test_a_methods_seeds_are_merged_and_the_beaten_ones_marked(comparison):
    seeds = [result_of([LONG_TAIL], seed=1), result_of([MIXED, APART], seed=2), result_of([MIXED], seed=3)]
    (found,) = method_fronts(replace(comparison, joint=FRONT, results=seeds))
    assert found.plans == [LONG_TAIL, MIXED, APART]
    assert (found.seeds, found.unbeaten) == ([[1], [2, 3], [2]], [False, True, True])


def test_the_overlay_holds_every_shortlist_above_the_bound(comparison):
    figure = plots.overlay(comparison)
    for result in comparison.results:
        assert {(plan.open_items, plan.trim) for plan in result.shortlist} <= set(points(figure, result.method))
    assert len({trace(figure, method).marker.symbol for method in ("nsga2", "paper", "ffd")}) == 3
    assert [note.text for note in figure.layout.annotations] == ["LP bound: 18.56 bars", "rounded up: 19 bars"]


def test_the_sweep_parts_the_weights_that_reach_the_front_from_the_rest(comparison):
    figure = plots.sweep(comparison)
    assert sum(map(len, swept_points(comparison))) == len(comparison.sweep) > 1
    for swept in comparison.sweep:
        name = "reaches or beats it" if swept.on_front else "falls short"
        assert (swept.plan.open_items, swept.plan.trim) in points(figure, name)


def test_a_study_is_drawn_from_its_medians_with_gaps_for_failures(study):
    rows = dict(zip(study.jobs, plots.heatmap(study, "bars").data[0].z, strict=True))
    assert list(rows["too long"]) == [None, None]
    assert rows["Problem 2"][1] == 20
    assert plots.boxes(study, "bars").data[1].x == (9, 20)


@pytest.mark.parametrize("draw", [*OF_A_RESULT, plots.overlay, plots.sweep, plots.boxes, plots.heatmap])
def test_the_wrong_kind_of_thing_is_refused(draw):
    with pytest.raises(InputError, match=r"expected a .*, not Job"):
        draw(FRONT.job)


@pytest.mark.parametrize(
    ("draw", "says"),
    [
        (lambda: plots.front(FRONT, x="open_item"), "did you mean 'open_items'"),
        (lambda: plots.front_3d(FRONT, ["trim", "bars"]), "3 or 4 figures"),
        (lambda: plots.parallel(FRONT, "trim"), "at least 2 figures"),
        (lambda: plots.convergence(FRONT, "second"), "did you mean 'seconds'"),
        (lambda: plots.convergence([FRONT, priced_front()]), "same job"),
    ],
)
def test_a_wrong_option_is_named(draw, says):
    with pytest.raises(InputError, match=says):
        draw()
