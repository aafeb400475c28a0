"""Whether a search that is given a region finds better plans there than one given the same time for the whole front.

Each job gets a short first search. Both variants go on from its result, with the same seeds and the same time.
"""

import argparse
from collections import Counter
from pathlib import Path
from statistics import fmean

import mocut
from points import print_header, print_row

# Items, the shortest and longest as shares of the stock, and the mean quantity.
KINDS = [(60, 0.05, 0.45, 20), (100, 0.1, 0.5, 10), (150, 0.1, 0.4, 30)]


def material(result: mocut.Result, open_items: int) -> float:
    """The least stock, less the last offcut, of the plans with at most so many open items. In bars of one length."""
    length = result.job.stock[0].length
    return min(float(plan.bars - plan.last_trim / length) for plan in result.plans if plan.open_items <= open_items)


def generated() -> list[mocut.Job]:
    return [
        mocut.generate(items=items, shortest=shortest, longest=longest, mean_quantity=quantity, seed=seed)
        for seed, (items, shortest, longest, quantity) in enumerate(KINDS, 201)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", type=Path, nargs="*", help="job files with one stock length (default: generated ones)")
    parser.add_argument("--limits", type=int, nargs="+", default=[2, 3, 5], help="open items of each region")
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for each search")
    parser.add_argument("--seeds", type=int, default=2)
    options = parser.parse_args()
    outcomes: Counter[str] = Counter()
    saved = []
    print_header("job", "open items", "at the start", "whole front", "region")
    for job in list(map(mocut.read_job, options.jobs)) or generated():
        first = mocut.solve(job, time_limit=options.time_limit)
        settings = [{"start": first, "seed": 2 + n, "time_limit": options.time_limit} for n in range(options.seeds)]
        whole = [mocut.solve(job, **each) for each in settings]
        for limit in options.limits:
            if all(plan.open_items > limit for plan in first.plans):
                continue
            focused = [mocut.solve(job, region={"open_items": (limit, limit)}, **each) for each in settings]
            broad, narrow = ([material(result, limit) for result in results] for results in (whole, focused))
            saved += [a - b for a, b in zip(broad, narrow, strict=True)]
            figures = (material(first, limit), fmean(broad), fmean(narrow))
            print_row(job.name, limit, *(f"{bars:,.2f}" for bars in figures))
    outcomes.update("better" if bars > 0 else "worse" if bars < 0 else "equal" for bars in saved)
    counts = ", ".join(f"{how} in {outcomes[how]}" for how in ("better", "equal", "worse"))
    print(f"\nFigures are bars less the last offcut. Of {len(saved)} pairs of runs, the region's plan was {counts}.")
    print(f"It saved {fmean(saved or [0]):.2f} bars on average.")


if __name__ == "__main__":
    main()
