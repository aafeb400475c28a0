"""Among the plans of one point of a proven front, the one that takes the least new stock."""

import math

from mocut.exact.demand import DemandSearch, Limits, demand_patterns
from mocut.exact.demand_kernel import NEVER
from mocut.exact.zone_limits import ZoneLimits
from mocut.method import Search
from mocut.model.plan import Plan

_WORK_PER_TRY = 50_000


def use_remnants_first(search: Search, work: int) -> None:
    """Swap each plan of the archive for an equal one that draws more on remnants, as far as `work` goes."""
    form, plans = search.job.form, search.archive.plans
    if not any(form.remnants) or not (patterns := demand_patterns(form)):
        return
    new_lengths = [0 if remnant else length for length, remnant in zip(form.stock_lengths, form.remnants, strict=True)]
    step = math.gcd(*new_lengths) or 1
    # One price holds both: material in the high digits, and new stock in the low.
    base = 1 + max(_summed_over_bars(plan, new_lengths) for plan in plans) // step
    materials = form.prices(search.objectives.material)
    prices = [material * base + length // step for material, length in zip(materials, new_lengths, strict=True)]
    if max(prices) * sum(form.demand) >= NEVER:
        return
    duals = search.relaxation.duals * base
    demand, floors = DemandSearch(form, patterns, tuple(prices), duals), ZoneLimits(search)
    for plan in plans:
        limits = floors.limits(search.objectives.point(plan)) or Limits()
        left = work // len(plans)
        while left > 0 and _summed_over_bars(plan, new_lengths):
            runs, _, done = demand.find(
                limits._replace(material=_summed_over_bars(plan, prices) - 1), left, search.budget.halt
            )
            if not runs:
                break
            search.archive.add(plan := Plan(search.job, runs))
            left -= done + _WORK_PER_TRY


def _summed_over_bars(plan: Plan, per_bar: list[int]) -> int:
    return sum(count * per_bar[stock] for count, stock, _ in plan.runs)
