"""A first plan where the store is so tight that only a very good plan fits it."""

from dataclasses import replace

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.termination import NoTermination

from mocut.ga.memetic.genome import Brood, Genome
from mocut.ga.memetic.nursery import Nursery
from mocut.ga.problem import CuttingStockProblem
from mocut.model.entries import Stock
from mocut.model.job import Job
from mocut.model.plan import Plan

_SURCHARGE = 2  # the price of a bar beyond the store, over its length
_GENERATIONS_PER_PIECE = 2
_MOST_GENERATIONS = 200


def can_run_out(job: Job) -> bool:
    """Whether even the longest stock is limited."""
    longest = max(entry.length for entry in job.stock)
    return all(entry.quantity is not None for entry in job.stock if entry.length == longest)


def within_store(nursery: Nursery, algorithm: Algorithm, rng: np.random.Generator) -> list[Genome]:
    """Evolve plans that may draw dear bars beyond the store, until one draws none. Empty if that does not happen."""
    job = nursery.context.job
    longest = max(entry.length for entry in job.stock)
    stock = [*(replace(entry, cost=entry.length) for entry in job.stock), Stock(longest, cost=_SURCHARGE * longest)]
    # The labels keep apart stock that differed only in price.
    overdrawn = replace(job, stock=tuple(replace(entry, label=str(number)) for number, entry in enumerate(stock)))
    problem = CuttingStockProblem(overdrawn, "cost")
    found: list[Genome] = []

    def watch(brood: Brood) -> bool:
        plans = [Plan(job, plan.runs) for plan in brood.plans if all(run.stock < len(job.stock) for run in plan.runs)]
        found.extend(Genome(plan, brood.values) for plan in plans)
        return nursery.tell(brood._replace(operation="overdraft", plans=plans)) or bool(found)

    inner = Nursery(problem, nursery.context.budget, watch)
    algorithm.setup(problem, termination=NoTermination(), seed=rng)
    for _ in range(min(_MOST_GENERATIONS, _GENERATIONS_PER_PIECE * sum(job.form.demand))):
        if not inner.must_stop:
            algorithm.next()
    return found
