"""What the evolution of method nsga2 earns at equal time: against its own sampling, and without either operator."""

import argparse
from collections import Counter, defaultdict
from pathlib import Path
from statistics import fmean

from scipy.stats import binomtest

import mocut
from fresh import generated
from points import SUMMARY, gaps, print_header, print_row, staircase, summary

VARIANTS = {
    "whole": (),
    "no crossover": ("crossover",),
    "no mutation": ("mutation",),
    "sampling repeated": ("crossover", "mutation"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", type=Path, nargs="*", help="job files with one stock length (default: generated)")
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    found, by_run = defaultdict(list), defaultdict(list)
    earned: dict[str, Counter[str]] = defaultdict(Counter)
    for job in [mocut.read_job(path) for path in options.jobs] or generated(first_seed=101):
        settings = {"time_limit": options.time_limit, "threads": options.threads}
        results = [
            (name, mocut.solve(job, "nsga2", seed=seed, without=without, **settings))
            for seed in range(1, options.seeds + 1)
            for name, without in VARIANTS.items()
        ]
        best = staircase(plan for _, result in results for plan in result.plans)
        for name, result in results:
            own = gaps(result, best)
            found[name] += own
            by_run[name].append(fmean(gap.material for gap in own))
            for move, counts in result.statistics["moves"].items() if name == "whole" else ():
                earned[move].update(counts)
    print_header("variant", *SUMMARY, "runs that the whole wins", "loses", "p (sign test)")
    for name, own in found.items():
        print_row(name, *summary(own), *(("", "", "") if name == "whole" else duel(by_run["whole"], by_run[name])))
    print()
    print_header("operation", "share of the work", "gains")
    work = sum(counts["work"] for counts in earned.values())
    for move, counts in sorted(earned.items(), key=lambda entry: -entry[1]["work"]):
        print_row(move, f"{counts['work'] / work:.0%}", counts["gains"])


def duel(whole: list[float], variant: list[float]) -> tuple[int, int, str]:
    """The runs, paired by job and seed, in which the whole takes less and more extra material, and a two-sided p."""
    wins = sum(ours < theirs for ours, theirs in zip(whole, variant, strict=True))
    losses = sum(ours > theirs for ours, theirs in zip(whole, variant, strict=True))
    return wins, losses, f"{binomtest(wins, wins + losses).pvalue if wins + losses else 1:.3f}"


if __name__ == "__main__":
    main()
