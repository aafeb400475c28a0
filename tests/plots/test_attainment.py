from itertools import product

import pytest

from mocut import plots
from mocut.plots.attainment import surfaces


@pytest.mark.parametrize(("x", "sign"), [("open_items", 1), ("last_trim", -1)])
@pytest.mark.parametrize("count", [1, 4, 5])
def test_a_surface_bounds_what_so_many_runs_reach(comparison, x, sign, count):
    results = comparison.results[-count:]
    fronts = [[(sign * float(plan.figure(x)), float(plan.trim)) for plan in each.shortlist] for each in results]

    def reaches(front, goal):
        return any(across <= goal[0] and up <= goal[1] for across, up in front)

    goals = product(*map(set, zip(*(point for front in fronts for point in front), strict=True)))
    for goal, (corners, needed) in product(
        goals, zip(surfaces(results, x, "trim"), (1, count / 2, count), strict=True)
    ):
        attained = sum(reaches(front, goal) for front in fronts) >= needed
        assert reaches([(sign * across, up) for across, up in corners], goal) == attained


def test_every_method_is_drawn(comparison, study):
    listed = {trace.name for trace in plots.attainment(comparison).data if trace.showlegend}
    assert listed == {each.method for each in comparison.summaries}
    labels = plots.critical_distance(study, "gap").layout.yaxis.ticktext
    assert {label.split()[0] for label in labels} == set(study.methods)
