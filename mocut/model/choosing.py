"""Choosing one plan of a front: by weights, or as the balanced plan."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from mocut.model.objectives import point
from mocut.model.plan import Plan

# The balanced plan may take this much more than the least material.
ALLOWANCE = Fraction(1, 100)

# The weight of the sum of the shortfalls beside the largest one. It only separates plans that nearly tie.
_AUGMENTATION = 1e-3
# The field of a plan's tally that says how much material it takes, by the objective that counts material.
_MATERIAL = {"cost": "cost", "bars": "bars", "trim": "stock_length", "trim_percent": "stock_length"}


def balanced_plan(shortlist: Sequence[Plan], objectives: Sequence[str], maximised: Collection[str]) -> Plan:
    """The best compromise at equal weights among the plans within the allowance of the least material."""
    counted_by = next((name for name in objectives if name in _MATERIAL), "cost")
    used = [getattr(plan.tally, _MATERIAL[counted_by]) for plan in shortlist]
    least = min(used)
    allowance = least * ALLOWANCE
    plans = [plan for plan, own in zip(shortlist, used, strict=True) if own - least <= allowance]
    # Material is scaled by the allowance and not by its range, or the least step would count as much as any gain.
    spent = [float((own - least) / (allowance or 1)) for own in used if own - least <= allowance]
    # Where demand has a range, trim does not follow from the stock that is cut.
    implied = {"last_trim"} if plans[0].job.form.has_ranges else {"last_trim", counted_by}
    columns = [spent, *(_shortfalls(plans, name, maximised) for name in objectives if name not in implied)]
    return _compromise(plans, columns, [1.0] * len(columns))


def weighted_plan(plans: Sequence[Plan], weights: Mapping[str, float], maximised: Collection[str]) -> Plan:
    """The plan whose largest weighted shortfall is least. Every weight is above 0."""
    return _compromise(plans, [_shortfalls(plans, name, maximised) for name in weights], list(weights.values()))


def _shortfalls(plans: Sequence[Plan], name: str, maximised: Collection[str]) -> list[float]:
    """Each plan's figure on a scale from 0 for the best of these plans to 1 for the worst."""
    values = [point(plan, [name], frozenset(maximised))[0] for plan in plans]
    best, worst = min(values), max(values)
    return [float((value - best) / ((worst - best) or 1)) for value in values]


def _compromise(plans: Sequence[Plan], columns: Sequence[Sequence[float]], weights: Sequence[float]) -> Plan:
    """The first plan with the least augmented achievement scalarising function (Wierzbicki 1980)."""
    if len(plans) == 1:
        return plans[0]
    # Imported late, and not from pymoo.mcdm, which loads scipy: every solve comes through here.
    import numpy as np
    from pymoo.decomposition.aasf import AASF

    weighted = np.array(columns).T * (np.array(weights) / max(weights))
    scores = AASF(eps=0.0, rho=_AUGMENTATION).do(weighted, np.ones(len(weights)), _type="many_to_one")
    return plans[int(scores.round(12).argmin())]
