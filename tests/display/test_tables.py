import json
from html import escape

import pandas as pd

from fronts import APART, FRONT, LONG_TAIL, MARKUP, marked_up_front, own_front, priced_front
from mocut import Job, Plan


def test_a_front_becomes_a_numeric_data_frame():
    frame = pd.DataFrame(FRONT.records())
    assert frame[["plan", "bars", "trim", "open_items", "last_trim", "shortlist", "proven"]].values.tolist() == [
        [0, 2, 0, 3, 0, True, True],
        [1, 3, 100, 0, 60, True, False],
        [2, 3, 100, 1, 80, False, False],
    ]
    assert all(pd.api.types.is_numeric_dtype(column) for column in frame.dtypes)


def test_records_hold_own_objectives_and_only_plain_values():
    assert [record["smooth_cuts"] for record in json.loads(json.dumps(own_front().records()))] == [1.5, 4.0]


def test_a_plan_gives_a_record_per_run():
    frame = pd.DataFrame(LONG_TAIL.records())
    assert frame[["pattern", "first_bar", "offcut", "open_items"]].values.tolist() == [
        ["2 × 50 post", 1, 0, 0],
        ["2 × 30 rail + 20", 2, 20, 1],
        ["20", 3, 80, 0],
    ]
    assert [record["stock"] for record in priced_front().plans[1].records()] == [60, 100, 100]


def test_the_notebook_table_leads_with_the_shortlist():
    leading, folded = FRONT._repr_html_().split("<details>")
    assert "<td>1</td><td>3</td><td>100</td><td>0</td><td>60</td>" in leading
    assert "<td>2</td><td>3</td><td>100</td><td>1</td><td>80</td>" in folded
    assert "takes 1 more bar" in leading


def test_labels_stay_text_in_a_notebook():
    result = marked_up_front()
    for html in (result._repr_html_(), result.plans[0]._repr_html_()):
        assert escape(MARKUP) in html
        assert "<img" not in html and "<i>" not in html


def test_a_long_plan_is_cut_short_and_says_so():
    job = Job(200, dict.fromkeys(range(101, 201), 1))
    html = Plan(job, [(1, 0, [(item, 1)]) for item in range(100)])._repr_html_()
    assert "and 40 more rows" in html
    assert "more row" not in APART._repr_html_()
