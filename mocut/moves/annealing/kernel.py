"""Simulated annealing on a sequence of runs, for any weighting of the figures.

A step lifts a few runs into slots, changes them by an exchange or a recombination, and puts them back.
"""

import math

from mocut.moves.annealing.arrays import Annealer, PlanBuffers, Terms, sample_arguments
from mocut.moves.annealing.exchange import shift_pieces
from mocut.moves.annealing.lifting import append_run, lift, put_back, write_slots
from mocut.moves.annealing.recombination import recombine
from mocut.moves.annealing.weighing import weigh
from mocut.runtime.compiled import Ints, Records, kernel
from mocut.runtime.draws import draw_share

_SETUPS = Terms._fields.index("setups")


@kernel(sample_arguments)
def anneal(annealer: Annealer, buffers: PlanBuffers, runs: int, terms: Records, halt: Ints) -> int:
    """Anneal the first `runs` of the start, and give the number of runs of the best plan met.

    A term that rises from its start by more than its allowance pays its penalty on top of its weight. The temperature
    falls from 1 to a half, so the weights set the scale.
    """
    settings, _, random, items, stock, _, _, _ = annealer
    trial, best, plan, fresh = buffers
    none = 0 * runs  # not a literal, for which numba would compile each helper a second time
    work, trial_runs, best_runs = settings.work, runs, none
    energy = least = threshold = math.inf
    while True:
        tried = weigh(annealer, trial, trial_runs, terms) if trial_runs > 0 else math.inf
        if tried < threshold:
            plan, trial, runs, energy = trial, plan, trial_runs, tried
            for number in range(len(items)):
                items[number].made = items[number].trial_made
            for number in range(len(stock)):
                kind = stock[number]
                settings.spare -= (kind.trial_used - kind.used) * kind.price
                kind.used = kind.trial_used
            if energy <= least:
                least, best_runs = energy, none
                for place in range(runs):
                    best_runs = append_run(plan, place, best, best_runs)
        if settings.work <= 0 or halt[0]:
            return best_runs

        threshold = energy - (0.5 + 0.5 * settings.work / work) * math.log(1.0 - draw_share(random))
        recombining, size = draw_share(random) * 100 < settings.recombining_percent, draw_share(random)
        lifted = min(runs, int(2 + 4 * size if recombining else 1.3 + 2.6 * size))
        pooled = lift(annealer, plan, runs, lifted)
        if recombining:
            most = lifted + (threshold - energy > terms[_SETUPS].weight and draw_share(random) < 0.8)
            filled = recombine(annealer, lifted, most, pooled)
        else:
            filled = shift_pieces(annealer, runs, lifted, pooled)
        trial_runs = none
        if filled > 0 and runs + filled <= len(plan.runs):
            write_slots(annealer, filled, pooled, fresh)
            trial_runs = put_back(annealer, plan, runs, lifted, fresh, filled, trial)
