"""An objective of your own: how many knives a slitter must move, against the trim."""

from itertools import accumulate, pairwise
from pathlib import Path

import mocut


def knife_moves(plan):
    """Knives that are not yet in position when a run starts. Each reel is slit from its widest piece down."""
    widths = [float(item.length) for item in plan.job.items]
    settings = [set()]
    for run in plan.runs:
        pieces = sorted((widths[item] for item, count in run.cuts for _ in range(count)), reverse=True)
        settings.append(set(accumulate(pieces)))
    return sum(len(after - before) for before, after in pairwise(settings))


job = mocut.read_job(Path(__file__).parent / "jobs" / "paper_machine.json")
# `patterns` is no more than a hint here: fewer patterns mean fewer knife moves, and mocut knows how to find them.
objectives = ["trim", mocut.Objective("knife_moves", knife_moves), "patterns"]
result = mocut.solve(job, objectives=objectives, evaluations=60)

for plan in result.plans:
    print(f"{plan.bars} reels, trim {plan.trim}, {plan.patterns} patterns, {plan.knife_moves:.0f} knife moves")

mocut.write_result(result, "own_objective.json")
mocut.write_report(result, "own_objective.html")
print("\nown_objective.html plots the front, and own_objective.json keeps it.")
