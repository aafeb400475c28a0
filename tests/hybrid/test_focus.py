import pytest

import mocut
from jobs import PAPER_MACHINE, PROBLEM_1
from mocut import InputError, Search
from mocut.hybrid.focus import SETTLED_CLAIM, focused

CLAIMS = {1: 1.0, 2: 1.0, 3: 1.0, 4: 1.0, 5: SETTLED_CLAIM, 30: 0.5}


def shares(region, plans=()):
    claims = focused(CLAIMS, Search(PROBLEM_1, region=region).region, "open_items", plans)
    return {limit: claim / sum(claims.values()) for limit, claim in claims.items()}


@pytest.mark.parametrize(
    ("open_items", "wanted"), [(2, {1, 2}), ((3, 3), {3}), ((22, 25), {22, 25}), ((40, None), {30}), (0, {1})]
)
def test_the_limits_in_the_region_get_most_of_the_work_and_the_others_some(open_items, wanted):
    found = shares({"open_items": open_items})
    assert sum(found[limit] for limit in wanted) > 0.85
    assert all(found[limit] > 0 for limit in CLAIMS)


def test_a_settled_region_leaves_the_work_to_the_rest():
    assert shares({"open_items": (5, 5)}) == shares(None)


def test_a_range_of_material_picks_the_limits_that_reach_it_or_nearly():
    # The least trim is 3 with two open items, and 17 with one.
    plans = mocut.solve(PROBLEM_1, "exact").shortlist
    assert shares({"trim": (10, 20)}, plans)[1] > 0.85


def test_a_search_in_a_region_keeps_the_rest_of_the_front():
    first = mocut.solve(PAPER_MACHINE, evaluations=15)
    more = mocut.solve(PAPER_MACHINE, start=first, region={"open_items": 1}, evaluations=15, seed=2)
    for plan in first.plans:
        assert more.best(trim=plan.trim, open_items=plan.open_items, last_trim=plan.last_trim)


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"region": {"patterns": 3}}, "unknown objective in the region"),
        ({"region": {"trim": (5, 2)}}, "is empty"),
        ({"region": {"trim": (1, 2, 3)}}, "pair"),
        ({"region": {"trim": "much"}}, "limit on trim"),
        ({"region": [1, 2]}, "maps objectives"),
        ({"region": {"trim": 5}, "method": "ffd"}, "use method 'hybrid'"),
        ({"stop": True}, "threading.Event"),
    ],
)
def test_a_wrong_region_is_refused(settings, says):
    with pytest.raises(InputError, match=says):
        mocut.solve(PROBLEM_1, **settings)
