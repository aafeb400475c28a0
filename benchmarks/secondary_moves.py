"""What each move for the other objectives earns: the hypervolume of fronts with it and without, where it applies."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import fmean

import mocut
from mocut.comparing.indicators import Indicators
from mocut.moves.secondary import MOVES
from points import print_header, print_row


def knife_moves(plan: mocut.Plan) -> int:
    """An objective of a user's own: the knives that are set anew between runs."""
    sizes = plan.job.form.sizes
    knives = [set(accumulate(sizes[item] for item, n in run.cuts for _ in range(n))) for run in plan.runs]
    return sum(len(after - before) for before, after in pairwise(knives))


def cases(first_seed: int) -> Iterator[tuple[mocut.Job, list]]:
    """Each kind of objective, on a generated job of many short runs and on one of fewer and longer ones."""
    for seed, (items, quantity) in enumerate([(30, 8), (16, 60)], first_seed):
        job = mocut.generate(items=items, shortest=0.08, longest=0.45, mean_quantity=quantity, stock=6000, seed=seed)
        third = int(sum(item.length * item.quantity for item in job.items) / 6000 / 3)
        wishes = [{"last_bar": third}, {}, {"first_bar": 2 * third}]
        placed = [replace(item, **wishes[number % 3]) for number, item in enumerate(job.items)]
        yield job, ["trim", "trim_bars"]
        yield replace(job, min_offcut=500), ["trim", "scrap"]
        yield replace(job, items=placed), ["trim", "misplaced"]
        yield job.with_surplus("10%"), ["trim", "bars"]
        yield job, ["trim", "interruptions"]
        yield job, ["trim", mocut.Objective("knife_moves", knife_moves)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--first-seed", type=int, default=201, help="of the generator")
    options = parser.parse_args()
    print_header("items", "objectives", "hypervolume with all moves", "and without one")
    for job, objectives in cases(options.first_seed):
        chosen = mocut.Search(job, objectives).objectives
        settings = {"objectives": objectives, "time_limit": options.time_limit, "threads": 1}
        results = {
            without: [mocut.solve(job, seed=seed + 1, without=without, **settings) for seed in range(options.seeds)]
            for without in [(), *(move.name for move in MOVES if move.suits(job, chosen))]
        }
        indicators = Indicators([result for own in results.values() for result in own])
        volumes = {name: fmean(indicators.measure(result)[0] for result in own) for name, own in results.items()}
        whole, others = volumes.pop(()), ", ".join(f"{name} {volume:.2f}" for name, volume in volumes.items())
        print_row(len(job.items), ", ".join(chosen.names), f"{whole:.2f}", others)


if __name__ == "__main__":
    main()
