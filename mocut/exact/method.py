"""Method "exact": the whole front of a small job."""

import math

from mocut.exact.demand import MOST_PATTERNS, MOST_PIECES, count_states, demand_patterns
from mocut.exact.prover import Prover
from mocut.exact.tiny import FEW_PIECES, MOST_STEPS, TinySearch
from mocut.exact.zone_limits import limits_say_all
from mocut.method import Method, Search
from mocut.model.errors import InputError
from mocut.model.result import Stopped

MOST_STATES = 10**8
# Prices that mix in many ways leave the bounds more slack.
MOST_STATES_WITH_CHOICE = 10**7


def _refuse_if_large(search: Search) -> None:
    if reason := _too_large(search):
        raise InputError(f"the job is too large for method 'exact': {reason}. Use method 'hybrid'")


def _too_large(search: Search) -> str | None:
    form = search.job.form
    if not limits_say_all(search):
        steps = TinySearch(search).steps
        if steps <= MOST_STEPS:
            return None
        work = f"it takes {_about(steps)} steps, and the limit is {MOST_STEPS:,}"
        if search.objectives.own:
            return f"with an objective of your own every plan must be tried, so {work}"
        return (
            f"with these objectives, ranges or limits {work}. It has {sum(form.max_demand):,} pieces, optional ones"
            f" included, and up to {FEW_PIECES} are never too many"
        )
    most_states = MOST_STATES if len(search.job.stock) == 1 else MOST_STATES_WITH_CHOICE
    if (states := count_states(form)) > most_states:
        return (
            f"it has {_about(states)} states (quantity + 1, multiplied over the items and the limited stock),"
            f" and the limit is {MOST_STATES:,}, or {MOST_STATES_WITH_CHOICE:,} with several stock lengths"
        )
    if sum(form.demand) > MOST_PIECES:
        return f"it has {sum(form.demand):,} pieces, and the limit is {MOST_PIECES:,}"
    if demand_patterns(form) is None:
        return f"it has more than {MOST_PATTERNS:,} patterns, which is the limit"
    return None


def _about(count: float) -> str:
    return f"{count:,}" if count < 10**12 else "over a million million"


def _prove_front(search: Search) -> Stopped | None:
    return "proven" if Prover(search).prove(math.inf) else search.spent


METHOD = Method(_prove_front, check=_refuse_if_large, kernels=lambda search: ["mocut.exact"] * limits_say_all(search))
