"""Emptying bars by exchanges of pieces."""

from dataclasses import replace

import numpy as np
import pytest

from jobs import tiny_job, triplets
from mocut import Job, Plan, Stock
from mocut.ga.memetic.lengths import LengthRelaxation
from mocut.model.objectives import Objectives
from mocut.moves.exchange.repacking import repacked
from mocut.moves.move import MoveContext
from mocut.runtime.budget import Budget


def context_of(job, effort=0.02):
    objectives = Objectives(job)
    return MoveContext(job, objectives, LengthRelaxation(job, objectives.material), Budget(), effort)


def piece_by_piece(job):
    return Plan(job, [(item.quantity, 0, [(number, 1)]) for number, item in enumerate(job.items)])


def test_it_finds_bars_of_three_pieces_that_leave_no_trim():
    job, rng = triplets(12), np.random.default_rng(1)
    plan = piece_by_piece(job)
    for _ in range(200):
        if (plan := Plan(job, repacked(plan.runs, context_of(job, 0.5), rng)[0])).bars == 12:
            break
    assert plan.trim == 0


@pytest.mark.parametrize("rules", [{}, {"max_distinct": 2}, {"max_pieces": 2}, {"max_scrap": 2, "min_offcut": 3}])
def test_it_keeps_the_rules_and_the_store_and_never_adds_material(rules):
    saved = 0
    for seed in range(12):
        job = replace(tiny_job(seed, several_stock=True, ranges=seed % 2, most_pieces=16), **rules)
        if "max_scrap" in rules:
            job = replace(job, kerf=0)
        context, before = context_of(job), piece_by_piece(job)
        after = Plan(job, repacked(before.runs, context, np.random.default_rng(seed))[0])
        material = context.objectives.material
        assert after.figure(material) <= before.figure(material)
        saved += after.figure(material) < before.figure(material)
    assert saved >= 6


def test_a_bar_of_very_many_pieces_stays_aside():
    job = Job(Stock(1000), {1: 2500, 400: 7})
    before = Plan(job, [(2, 0, [(0, 1000)]), (1, 0, [(0, 500)]), (7, 0, [(1, 1)])])
    assert Plan(job, repacked(before.runs, context_of(job), np.random.default_rng(1))[0]).bars <= before.bars
