import pytest

import mocut
from mocut import Bound, InputError, Job, Plan, Result
from mocut.display.choice import balanced_text
from mocut.io import read_plan, result_json

SCORE = "score"


def front(*points, objectives=("trim", SCORE), cost=None):
    """Plans of 1,000 bars and more, each with a score to minimise. An extra bar comes from splitting a pair."""
    job = Job(mocut.Stock(10, cost=cost), {5: 2000})
    plans = []
    for bars, score in points:
        single = 2 * (bars - 1000)
        runs = [(count, 0, [(0, pieces)]) for count, pieces in ((bars - single, 2), (single, 1)) if count]
        plans.append(Plan(job, runs).marked(extra={SCORE: score}))
    return Result(job, "given", 1, objectives, 0, 0.0, "done", Bound(1000, 1000, 0), tuple(plans))


STEEP = [(1000, 43), (1001, 8), (1003, 4), (1009, 3), (1030, 2), (1200, 1)]


@pytest.mark.parametrize(
    ("points", "bars"),
    [
        (STEEP, 1001),
        ([(1000, 5)], 1000),
        ([(1000, 5), (1002, 3)], 1002),
        ([(1000, 5), (1011, 1)], 1000),
        ([(1000, 9), (1001, 8), (1004, 2), (1010, 1)], 1004),
    ],
)
def test_the_balanced_plan_is_the_knee_within_one_percent(points, bars):
    for result in (front(*points), front(*points, objectives=(SCORE, "cost"), cost=7)):
        assert result.plans[result.balanced].bars == bars
        assert result.choose() is result.plans[result.balanced]


def test_weights_move_the_choice_along_the_front():
    result = front(*STEEP)
    chosen = [result.choose(trim=1, score=weight).bars for weight in (0, 0.01, 1, 5, 100)]
    assert chosen == [1000, 1001, 1009, 1030, 1200]
    assert result.choose(trim=1e300, score=1e300) is result.choose(bars=2, score=2)


def test_a_weight_on_last_trim_reaches_beyond_the_shortlist():
    job = Job(10, {4: 2, 2: 1})
    plans = Plan(job, [(1, 0, [(0, 2), (1, 1)])]), Plan(job, [(1, 0, [(0, 2)]), (1, 0, [(1, 1)])])
    result = Result(job, "given", 1, ("trim", "last_trim"), 0, 0.0, "done", Bound(1, 1, 10), plans)
    assert (result.choose(trim=1).bars, result.choose(last_trim=1).bars, result.choose().bars) == (1, 2, 1)


@pytest.mark.parametrize(
    ("weights", "says"),
    [
        ({"trm": 1}, "did you mean 'trim'"),
        ({"trim": -1}, "from 0"),
        ({"trim": "a"}, "from 0"),
        ({"trim": 0}, "above 0"),
    ],
)
def test_bad_weights_are_refused(weights, says):
    with pytest.raises(InputError, match=says):
        front(*STEEP).choose(**weights)


def test_the_balanced_plan_is_told_and_marked():
    result = front(*STEEP)
    told = "Plan 1 is the balanced plan. Against plan 0 it buys score 8 instead of 43,"
    assert balanced_text(result) == f"{told} for 1,001 bars instead of 1,000 (+0.10%)."
    assert told in result._repr_html_()
    assert [record["plan"] for record in result.records() if record["balanced"]] == [1]
    assert balanced_text(front((1000, 5))) == ""


def test_a_file_gives_its_balanced_plan_with_or_without_the_key(tmp_path):
    text = result_json(front(*STEEP))
    assert '"balanced": 1,' in text
    for content in (text, text.replace('"balanced": 1,', "")):
        (tmp_path / "result.json").write_text(content)
        assert read_plan(tmp_path / "result.json", "balanced").bars == 1001
