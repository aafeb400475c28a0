"""`solve(partial=True)` against a search over all the ways to fill the bars."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from threading import Event

import numpy as np
import pytest

import mocut
from brute_force import every_bar
from mocut import InputError, Item, Job, NoPlanError, Stock
from mocut.io import result_from_json, result_json
from mocut.model.job import Shortage
from mocut.model.shortage import whole_order
from mocut.partial import selection
from mocut.runtime.budget import Budget

SHORT = Job(Stock(6000, 3), [Item(2400, 5, "rail"), Item(1700, 4, "post"), Item(900, 6, "brace")], kerf=3)


def short_job(seed):
    """Too little stock, or too short, under any of the rules on a bar."""
    rng = random.Random(seed)
    items = []
    for length in rng.sample(range(3, 24), rng.randint(2, 4)):
        quantity = rng.randint(1, 5)
        items.append(Item(length, quantity, max_quantity=rng.choice([None, None, None, quantity + 2])))
    stock = [Stock(rng.randint(12, 30), rng.randint(0, 4)) for _ in range(rng.randint(1, 2))]
    return Job(
        stock + [Stock(rng.randint(4, 9))] * (rng.random() < 0.3),
        items,
        kerf=rng.choice([0, 0.5, 1]),
        end_trim=rng.choice([0, 1]),
        min_offcut=rng.choice([None, 6]),
        max_pieces=rng.choice([None, None, 2]),
        max_distinct=rng.choice([None, None, 1, 2]),
        max_scrap=rng.choice([None, None, 3]),
        bundle=rng.choice([None, None, None, 2]),
    )


def greatest_length(job):
    bars, bundle = every_bar(job), job.bundle or 1
    most = [item.max_quantity or item.quantity for item in job.items]

    @cache
    def best(made, store):
        found = [sum(item.length * min(count, item.quantity) for item, count in zip(job.items, made, strict=True))]
        for stock, pieces in bars:
            after = tuple(count + bundle * more for count, more in zip(made, pieces, strict=True))
            if store[stock] >= bundle and all(count <= limit for count, limit in zip(after, most, strict=True)):
                found.append(best(after, (*store[:stock], store[stock] - bundle, *store[stock + 1 :])))
        return max(found)

    return best((0,) * len(most), tuple(float("inf") if s.quantity is None else s.quantity for s in job.stock))


def pieces(items):
    return sum((Counter({(item.length, item.label): item.quantity}) for item in items), Counter())


def length(items):
    return sum(item.length * item.quantity for item in items)


@pytest.mark.parametrize("seed", range(40))
def test_the_greatest_length_is_cut_and_every_piece_is_accounted_for(seed):
    job = short_job(seed)
    if not (greatest := greatest_length(job)):
        with pytest.raises(NoPlanError, match="not one piece"):
            mocut.solve(job, partial=True)
        return
    result = mocut.solve(job, objectives="bars", evaluations=1, partial=True)
    assert length(result.job.items) == greatest
    assert pieces([*result.job.items, *result.uncut]) == pieces(job.items)
    assert set(whole_order(result.job).items) == set(job.items)
    assert replace(result.job, items=job.items) == job


def test_a_choice_that_the_first_fit_misses_is_found_and_proven():
    # Triples fill the twenty bars exactly, and the ten longest pieces are in none of them.
    rng = random.Random(1)
    triples = [(a := rng.randint(380, 490), b := rng.randint(250, (1000 - a) // 2), 1000 - a - b) for _ in range(20)]
    job = Job(Stock(1000, 20), Counter([*itertools.chain(*triples), *range(801, 811)]))
    runs, most = selection.greatest_cut(job, Budget(), np.random.default_rng(1))
    assert selection.cut_length(job, runs) == most == 20_000


def test_with_more_lengths_than_waivers_nothing_false_is_claimed(monkeypatch):
    monkeypatch.setattr(selection, "_MOST_WAIVERS", 1)
    for job in map(short_job, range(12)):
        runs, most = selection.greatest_cut(job, Budget(), np.random.default_rng(1))
        assert selection.cut_length(job, runs) <= greatest_length(job) <= most


@pytest.mark.parametrize("method", ["hybrid", "nsga2", "paper", "exact", "lp", "ffd"])
def test_every_method_cuts_the_same_length_and_says_what_to_buy(method):
    result = mocut.solve(SHORT, method, evaluations=20, partial=True)
    (shortage,) = result.job.shortages
    assert (length(result.job.items), shortage.proven, shortage.bars) == (17_700, True, 2)
    assert "start" not in result.statistics


def test_a_job_that_can_be_cut_whole_is_solved_as_ever():
    for job in (replace(SHORT, stock=[Stock(6000, 5)]), replace(SHORT, stock=[6000])):
        partly, plainly = (mocut.solve(job, "ffd", partial=partial) for partial in (True, False))
        assert (partly.plans, partly.uncut) == (plainly.plans, ())


@pytest.mark.parametrize("job", [SHORT, Job(10, {11: 1, 3: 1})])
def test_without_the_option_the_error_mentions_it(job):
    with pytest.raises(NoPlanError, match="--partial"):
        mocut.solve(job)


def test_a_limit_on_the_whole_plan_is_kept_or_refused_by_name():
    assert mocut.solve(replace(SHORT, max_patterns=1), "exact", partial=True).plans[0].patterns == 1
    with pytest.raises(InputError, match="--partial cannot keep max_stacks"):
        mocut.solve(replace(SHORT, max_stacks=1), "exact", partial=True)


@pytest.mark.parametrize("ending", ["time", "interrupted"])
def test_with_no_time_there_is_still_a_plan(ending):
    stop = Event()
    stop.set()
    result = mocut.solve(SHORT, "nsga2", partial=True, **({"time_limit": 1e-9} if ending == "time" else {"stop": stop}))
    assert (result.stopped, pieces([*result.job.items, *result.uncut])) == (ending, pieces(SHORT.items))


def test_a_start_keeps_its_pieces_where_others_are_as_long():
    job = Job(Stock(10, 1), {10: 1, 5: 2})
    for cuts in ({10: 1}, {5: 2}):
        rest = replace(job, items=[item for item in job.items if item.length not in cuts])
        part = replace(job, items=cuts, shortages=[Shortage(rest, 1, True)])
        assert mocut.solve(job, partial=True, start=mocut.solve(part, "ffd")).job == part


def test_what_is_not_cut_survives_a_file_and_loses_its_proof_if_changed():
    job = Job(Stock(1, 1), [Item("1/3", 4, "a", last_bar=2), Item(2, 1)])
    result = mocut.solve(job, "ffd", partial=True)
    text = result_json(result)
    assert result_from_json(text).job.shortages == result.job.shortages != ()
    with pytest.warns(UserWarning, match="was changed"):
        changed = result_from_json(text.replace('"bars_to_buy": 1', '"bars_to_buy": 0'))
    assert not changed.plans[0].job.shortages[0].proven
    with pytest.raises(InputError, match="'proven' must be true or false"):
        result_from_json(text.replace('"proven": true', '"proven": 1', 1))


@pytest.mark.parametrize(("rule", "holds"), [({}, 3), ({"max_pieces": 2}, 2)])
def test_max_open_0_names_the_item_that_no_bar_holds(rule, holds):
    job = Job([10, Stock(20, 0)], [Item(5, 2), Item(3, 4, "slat")], max_open=0, **rule)
    with pytest.raises(NoPlanError, match=f"'slat' .* has 4 pieces and a bar holds {holds}") as raised:
        mocut.solve(job)
    assert raised.value.proven
