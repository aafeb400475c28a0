import pytest

import mocut
from jobs import PROBLEM_1
from mocut import InputError
from mocut.comparing.entrants import entrants


def test_one_method_takes_part_twice():
    methods = ["threaded", "threaded:threads=2", ("many=threaded", {"threads": 9}), "few=threaded"]
    shared = {"threaded": {"threads": 5}, "few": {"threads": 1}}
    comparison = mocut.compare(PROBLEM_1, methods, seeds=1, parameters=shared)
    used = {result.method: result.statistics["threads"] for result in comparison.results}
    assert used == {"threaded": 5, "threaded:threads=2": 2, "many": 9, "few": 1}
    assert [row[0] for row in comparison.table()[1:]] == list(used)
    assert "as method threaded, with threads 9" in comparison.summaries[2].budget


def test_values_are_read_as_what_they_look_like():
    found = entrants(
        "a = paper : beta=1e-2:population-size=8:crossover=gcx:allow_duplicates=yes, b=hybrid:without=dive+splice"
    )
    assert found["a"].parameters == {"beta": 0.01, "population_size": 8, "crossover": "gcx", "allow_duplicates": True}
    assert found["b"].parameters == {"without": ("dive", "splice")}


@pytest.mark.parametrize(
    ("methods", "says"),
    [
        ("a=ffd,a=lp", "two different methods have the label 'a'"),
        ("paper:beta", "cannot read the method"),
        ("paper:beta=0:beta=0.1", "each key once"),
        ("paper:betta=0", "did you mean 'beta'"),
        ("paper:beta=2", "from 0 to 1"),
        ("paper:alpha=0.5,beta=0.1", "unknown method '0.1'.*colon"),
        ("ffd:seed=2", "unknown parameter"),
        ("hybrid:without=3", "hybrid"),
        ([3], "a name or a"),
    ],
)
def test_a_wrong_method_is_refused(methods, says):
    with pytest.raises(InputError, match=says):
        entrants(methods)


def test_a_sweep_can_have_a_grid_of_its_own():
    grid = [(0.5, 0.5, 0.0), (1.0, 0.0, 0.0)]
    comparison = mocut.compare(PROBLEM_1, "mine=paper", seeds=1, evaluations=5, sweep=grid)
    assert [(each.alpha, each.beta, each.chi) for each in comparison.sweep] == grid
    for methods, sweep, says in (("ffd", grid, "needs 'paper'"), ("paper", [(1, 1)], "three numbers")):
        with pytest.raises(InputError, match=says):
            mocut.compare(PROBLEM_1, methods, sweep=sweep)


def test_the_sweep_names_the_joint_plan_that_each_weighting_rates_best():
    grid = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0)]
    comparison = mocut.compare(PROBLEM_1, "exact,paper", seeds=1, evaluations=50, sweep=grid)
    by_trim, by_open_items = (comparison.joint.plans[each.fittest] for each in comparison.sweep)
    assert (by_trim.trim, by_open_items.open_items) == (3, 1)
