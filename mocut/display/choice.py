"""The balanced plan in words."""

from mocut.display.summary import amount, material_figure, number_text
from mocut.model.choosing import ALLOWANCE
from mocut.model.result import Result


def choice_headings(result: Result) -> list[str]:
    """The column that marks the balanced plan in a table of the front, if there is anything to choose between."""
    return ["choice"] * (len(result.shortlist) > 1 or result.balanced > 0)


def choice_cells(result: Result, index: int) -> list[str]:
    """The cells of a plan under `choice_headings`."""
    return ["balanced" * (index == result.balanced) for _ in choice_headings(result)]


def balanced_text(result: Result) -> str:
    """What the balanced plan buys and costs against plan 0. Empty when there is nothing to choose between."""
    if result.balanced == 0:
        rule = f"the best compromise within {float(ALLOWANCE):.0%} of the least material"
        return f"Plan 0 is also the balanced plan: {rule}." if choice_headings(result) else ""
    first, plan = result.plans[0], result.plans[result.balanced]
    steps = list(zip(result.objectives, result.point(first), result.point(plan), strict=True))
    buys = _changes(result, [name for name, old, new in steps if new < old])
    costs = _changes(result, [name for name, old, new in steps if new > old])
    return f"Plan {result.balanced} is the balanced plan. Against plan 0 it buys {buys}, for {costs}."


def _changes(result: Result, names: list[str]) -> str:
    """Last trim is told only where nothing else changes, as it only breaks ties."""
    job, first, plan = result.job, result.plans[0], result.plans[result.balanced]
    told = []
    for name in dict.fromkeys(material_figure(job, name) for name in [n for n in names if n != "last_trim"] or names):
        old, new = first.figure(name), plan.figure(name)
        share = f" ({float(100 * (new - old) / old):+.2f}%)" if name in ("bars", "cost") and old else ""
        told.append(f"{amount(job, name, new)} instead of {number_text(job, name, old)}{share}")
    return " and ".join(told)
