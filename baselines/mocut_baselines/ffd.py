"""Method `ffd`: first-fit decreasing, in the order in which it fills the bars."""

from mocut import Method, Plan, Search
from mocut.method import refuse_rules
from mocut.model.result import Stopped
from mocut_baselines.decreasing import first_fit_decreasing


def check(search: Search) -> None:
    refuse_rules(search, "ffd", "max_open", "max_stacks", "max_patterns", "max_scrap")


def run(search: Search) -> Stopped | None:
    form = search.job.form
    if runs := first_fit_decreasing(form, form.prices(search.objectives.material), search.budget, search.seed):
        search.offer(Plan(search.job, runs))
    return search.budget.spent


METHOD = Method(run, check=check)
