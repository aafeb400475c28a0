"""Shifting the claims of the limits on open items towards the region that the user asks for."""

from collections.abc import Mapping, Sequence

from mocut.model.plan import Plan
from mocut.model.region import SHARE_OUTSIDE, Region

SETTLED_CLAIM = 0.02  # of a limit under which nothing is left to gain
_CLAIM_OF_EDGE = 0.6


def focused(claims: Mapping[int, float], region: Region, figure: str, plans: Sequence[Plan]) -> dict[int, float]:
    """The limits that can give a plan in the region get most of the work. `plans` are in order of material."""
    if not region:
        return dict(claims)
    wanted = _limits_for(region, figure, plans, range(min(claims), max(claims) + 1))
    inside = {limit: claim for limit, claim in claims.items() if limit in wanted and claim > SETTLED_CLAIM}
    strongest = max(inside.values(), default=1.0)
    inside = {limit: claim / strongest for limit, claim in inside.items()}
    # High limits have claims only next to a known plan, so the region's edges may have none yet.
    for edge in (wanted[0], wanted[-1]):
        if edge in inside or edge not in claims:
            inside[edge] = max(_CLAIM_OF_EDGE, inside.get(edge, 0.0))
    if not inside:
        return dict(claims)
    outside = {limit: claim for limit, claim in claims.items() if limit not in inside}
    scale = min(1.0, SHARE_OUTSIDE * sum(inside.values()) / (sum(outside.values()) or 1))
    return {limit: claim * scale for limit, claim in outside.items()} | inside


def _limits_for(region: Region, figure: str, plans: Sequence[Plan], limits: range) -> list[int]:
    """Those whose best plan lies in the region, and the next one down, whose best plan could come to."""
    low, high = region.range(figure)
    allowed = [limit for limit in limits if low <= limit <= high] or [limits[0] if high < limits[0] else limits[-1]]
    distances = {}
    for limit in allowed:
        best = next((plan for plan in plans if getattr(plan.tally, figure) <= limit), None)
        distances[limit] = region.distance(best, ignoring=figure) if best else float("inf")
    nearest = min(distances.values())
    wanted = [limit for limit in allowed if distances[limit] == nearest]
    return [wanted[0] - 1] * (wanted[0] - 1 in allowed) + wanted
