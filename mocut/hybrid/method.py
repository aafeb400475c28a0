"""The hybrid's course: seeds from the LP and from construction, then evolution, with proofs along the way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mocut.exact import Prover
from mocut.exact.zone_limits import limits_say_all
from mocut.hybrid.bounding import DIVE_ONE_OPEN, FLOORS
from mocut.hybrid.breeding import Breeder
from mocut.lp import least_material
from mocut.lp.fewest_patterns import fewest_patterns
from mocut.method import Method, Search
from mocut.model.errors import InputError, unknown_name
from mocut.model.numbers import whole
from mocut.model.plan import Plan
from mocut.model.result import Stopped
from mocut.moves.catalogue import FORMER_NAMES, MOVES
from mocut.moves.diving import DIVE, DIVE_FOR_LAST_TRIM, sequenced
from mocut.moves.move import MoveContext, counts_patterns
from mocut.moves.rebuild import CONSTRUCT
from mocut.moves.subproblem import order_figure
from mocut.runtime.processes import cores
from mocut.sequencing.sequencer import sequencing_kernels

# In the breeder's units of work, which are about milliseconds of one core.
_DEFAULT_WORK = 8_000
_PATIENCE = 3_000
_PATIENCE_PER_SECOND = 1_200
_WORK_BETWEEN_PROOFS = 1_000
_WORK_PER_PROOF_EFFORT = 6_000

_FEW_ITEMS = 12  # a job with no more is often proven before any breeding
_EARLY_MOVES = 6
_SEED_MOVES = 12
_FIRST_PROOF_EFFORT = 0.1
_LAST_PROOF_EFFORT = 4


@dataclass(frozen=True)
class HybridParameters:
    """`threads` defaults to all cores, and makes no difference to the plans. `without` names parts to leave out."""

    threads: int | None = None
    without: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.threads is not None:
            object.__setattr__(self, "threads", whole(self.threads, "threads"))
        given = (self.without,) if isinstance(self.without, str) else tuple(self.without)
        for name in given:
            if name not in (*(known := ("evolution", FLOORS, DIVE_ONE_OPEN, *MOVES)), *FORMER_NAMES):
                raise unknown_name("part of the hybrid", name, known)
        object.__setattr__(self, "without", tuple(now for name in given for now in FORMER_NAMES.get(name, (name,))))
        rebuilds = [name for name, move in MOVES.items() if move.in_subproblem]
        if set(rebuilds) <= set(self.without):
            raise InputError(f"the hybrid needs at least one of {', '.join(rebuilds)}")


def run(search: Search, parameters: HybridParameters) -> Stopped | None:
    rng, prover = np.random.default_rng(search.seed), Prover(search)
    if counts_patterns(search.job, search.objectives):
        patterns = fewest_patterns(search.relaxation.problem, search.budget)
        search.relaxation.bound = replace(search.relaxation.bound, patterns=patterns)
    dives = _dives(search, rng)
    if (first := next(dives, None) or _found_by_proof(search, prover)) is None:
        return search.spent
    breeder = Breeder(search, [first], parameters.threads or cores(), parameters.without, rng)
    try:
        if len(search.job.items) <= _FEW_ITEMS and FLOORS not in parameters.without:
            search.solve_floors()
        elif order_figure(search.job, search.objectives) and not search.spent:
            # The other cores build plans with few items open while this one dives.
            breeder.start_bounding()
            for _ in range(_EARLY_MOVES):
                breeder.start(CONSTRUCT)
        dived = [first] if DIVE.name in parameters.without else [first, *dives]
        leanest = min(reversed(dived), key=lambda plan: search.relaxation.problem.price(plan.runs))
        seeds = sequenced(leanest, MoveContext(search.job, search.objectives, search.relaxation, search.budget), rng)
        for seed in seeds:
            search.offer(seed, evaluations=0)
        if prover.prove(_FIRST_PROOF_EFFORT):
            return "proven"
        seeds += search.start
        with search.expecting([*_first_kernels(search), *breeder.kernels], parameters.threads):
            return search.spent or _breed(search, breeder, prover, seeds, "evolution" not in parameters.without, rng)
    finally:
        breeder.close()
        search.statistics["moves"] = {
            name: {"tries": earned.tries, "work": round(earned.work), "gains": earned.gains}
            for name, earned in breeder.earnings.items()
            if earned.tries
        }


def _first_kernels(search: Search) -> list[str]:
    """Those that it is likely to need up to its first proof. The moves' own can wait, as an easy job ends there."""
    modules = [*sequencing_kernels([*search.objectives.names, *search.job.limits])]
    if limits_say_all(search) and len(search.job.items) <= _FEW_ITEMS and len(search.objectives.names) > 1:
        modules += ["mocut.exact", *["mocut.floors"] * bool(order_figure(search.job, search.objectives))]
    return [*modules, *CONSTRUCT.kernels] if order_figure(search.job, search.objectives) else modules


def _dives(search: Search, rng: np.random.Generator) -> Iterator[Plan]:
    """Plans of ever less material, each offered to the search. Where stock is tight, the first may take some tries."""
    relaxation = search.relaxation
    plan = min(search.start, key=lambda plan: relaxation.problem.price(plan.runs), default=None)
    if plan:
        yield plan
        if relaxation.problem.price(plan.runs) <= relaxation.floor:
            return
    for effort in (1, 2, 4):
        for plan in least_material(relaxation, search.budget, rng, effort):
            search.offer(plan)
            yield plan
            if search.spent:
                return
        if plan or search.spent:
            return


def _found_by_proof(search: Search, prover: Prover) -> Plan | None:
    """Where the dives find no plan, the exact search finds one, or raises on showing that there is none."""
    prover.prove(_LAST_PROOF_EFFORT)
    return next(iter(search.archive.plans), search.archive.closest)


def _breed(
    search: Search, breeder: Breeder, prover: Prover, seeds: list[Plan], evolve: bool, rng: np.random.Generator
) -> Stopped | None:
    breeder.adopt([*seeds, *search.archive.plans])
    breeder.start(DIVE_FOR_LAST_TRIM)
    for turn in range(_SEED_MOVES):
        if not search.spent:
            if not turn or order_figure(search.job, search.objectives):
                breeder.start(CONSTRUCT)
            seeds += breeder.children()
    if prover.prove(_proof_effort(search, breeder)):
        return "proven"
    if search.spent or not evolve:
        return search.spent

    from mocut.hybrid.evolution import generations  # pymoo takes longer to load than an easy job takes to prove

    def must_stop() -> Stopped | None:
        return search.spent or _tired(search, breeder)

    proved_at = breeder.work
    for _generation in generations(search, breeder, [*seeds, *search.archive.plans], must_stop, rng):
        # With one objective, a gain may well have met the bound.
        fresh = breeder.work_at_last_gain > proved_at and len(search.archive) == 1
        if fresh or breeder.work >= proved_at + _WORK_BETWEEN_PROOFS or must_stop():
            proved_at = breeder.work
            if prover.prove(_proof_effort(search, breeder)):
                return "proven"
    return must_stop()


def _proof_effort(search: Search, breeder: Breeder) -> float:
    """Beyond a few items, little but the cheapest proofs succeed."""
    return (1 + breeder.work // _WORK_PER_PROOF_EFFORT) * (1.0 if len(search.job.items) <= _FEW_ITEMS else 0.15)


def _tired(search: Search, breeder: Breeder) -> Stopped | None:
    """A search given a limit has that much more patience, and no budget of its own."""
    patience, budget = float(_PATIENCE), float(_DEFAULT_WORK)
    if search.time_limit is not None:
        patience, budget = max(patience, _PATIENCE_PER_SECOND * search.time_limit), math.inf
    elif search.max_evaluations is not None:
        patience, budget = 10 * patience, math.inf
    patience *= min(1.0, len(search.job.items) / _FEW_ITEMS)
    if breeder.work - breeder.work_at_last_gain > max(patience, breeder.work_at_last_gain):
        return "stalled"
    return "done" if breeder.work >= budget else None


METHOD = Method(run, HybridParameters, heeds_region=True, kernels=_first_kernels, raises_floors=True)
