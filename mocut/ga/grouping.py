"""The operators of Khan & Hinterding (1996), section 2.2.2, as functions of plans. Each bar is a gene.

A child that cannot be completed from the store is a copy of its first parent.
"""

from collections.abc import Iterator

import numpy as np

from mocut.ga.encoder import Child, Gene, genes_of
from mocut.lp import least_material
from mocut.method import Search
from mocut.model.errors import InputError
from mocut.model.figures import load
from mocut.model.job import Job
from mocut.model.plan import Plan

MAX_PIECES = 20_000


def check_job(job: Job, who: str) -> None:
    """Refuse a job that first fit cannot keep to, or that is too large to be worked on piece by piece."""
    for key, is_set in (("max_scrap", job.max_scrap is not None), ("bundle", job.form.bundle > 1)):
        if is_set:
            raise InputError(f"{who} cannot keep to {key}: use method 'hybrid', or the memetic operators")
    if (pieces := sum(job.form.max_demand)) > MAX_PIECES:
        raise InputError(
            f"{who} works piece by piece, and takes at most {MAX_PIECES:,} pieces."
            f" This job has {pieces:,}: use method 'hybrid', or the memetic operators"
        )


def first_plans(search: Search, rng: np.random.Generator) -> Iterator[Plan]:
    """Plans from the encoder, without end, or none at all if no way is found to cut the job from its store.

    Where the store is too tight for a random first fit, the first plan comes from the LP and later ones are its
    mutants. Random plans leave nearly every item open, so a job that limits them also gets one that leaves few.
    """
    job = search.job
    plan = Child(job).completed(rng) or next(least_material(search.relaxation, search.budget, rng), None)
    if plan and job.limits.keys() - {"patterns"} and plan.excess:
        plan = Child(job).item_by_item(rng) or plan
    while plan:
        yield plan
        plan = Child(job).completed(rng) or group_mutated(plan, int(rng.integers(2, 3 + plan.tally.bars // 10)), rng)


def grouping_crossover(first: Plan, second: Plan, rng: np.random.Generator) -> Plan:
    """GCX: a segment of the second parent goes in at a random point of the first."""
    genes, others = genes_of(first), genes_of(second)
    point = rng.integers(len(genes) + 1)
    start, last = sorted(rng.integers(len(others), size=2))
    return _child_of(first, genes[:point] + others[start : last + 1] + genes[point:], rng)


def uniform_grouping_crossover(first: Plan, second: Plan, rng: np.random.Generator) -> Plan:
    """UGCX: each gene of the first parent, followed by the second's gene there if a random template says so."""
    genes, others = genes_of(first), genes_of(second)
    template = (rng.random(len(genes)) < 0.5).tolist()
    offered = []
    for place, gene in enumerate(genes):
        offered.append(gene)
        if template[place] and place < len(others):
            offered.append(others[place])
    return _child_of(first, offered, rng)


def mutation_size(poisson_mean: float | None, rng: np.random.Generator) -> int:
    """How many genes to rebuild. One alone would come back as it was, so it is at least two."""
    return 2 if poisson_mean is None else max(2, int(rng.poisson(poisson_mean)))


def group_mutated(parent: Plan, size: int, rng: np.random.Generator) -> Plan:
    """Delete `size` genes, those with trim first, and encode their pieces anew at a random site."""
    form, genes = parent.job.form, genes_of(parent)
    deleted: set[int] = set()
    exact_fits = []
    for place in rng.permutation(len(genes)).tolist():
        stock, cuts = genes[place]
        if not form.offcut(stock, load(form, cuts)):
            exact_fits.append(place)
        else:
            deleted.add(place)
            if len(deleted) == size:
                break
    deleted.update(exact_fits[: size - len(deleted)])
    child = Child(parent.job)
    child.copy(gene for place, gene in enumerate(genes) if place not in deleted)
    return child.completed(rng, site=int(rng.integers(len(child.genes) + 1))) or parent


def _child_of(parent: Plan, offered: list[Gene], rng: np.random.Generator) -> Plan:
    child = Child(parent.job)
    child.copy(offered)
    return child.completed(rng) or parent
