"""The GAs, the LP and the hybrid at equal time, then the GAs at equal evaluations. Every run has one core.

Each of the two studies leaves its report, LaTeX and CSV in `--out`. A second start makes only the runs that are missing
there, so empty it after changing a method.
"""

import argparse
from pathlib import Path

import mocut
from mocut.display.comparisons import failure_lines, study_listings
from points import print_header, print_row

GAS = ["paper", "nsga2:operators=paper", "nsga2"]
# Items, the shortest and longest as shares of the stock, and the mean quantity. The paper's operators work piece by
# piece, so the orders stay within 400 pieces.
KINDS = [(20, 0.01, 0.2, 10), (20, 0.1, 0.5, 20), (30, 0.01, 0.8, 10), (40, 0.1, 0.4, 10)]


def generated() -> list[mocut.Job]:
    return [
        mocut.generate(items=items, shortest=shortest, longest=longest, mean_quantity=quantity, seed=seed)
        for seed, (items, shortest, longest, quantity) in enumerate(KINDS * 3, 301)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of job files (default: twelve generated jobs)")
    parser.add_argument("--out", type=Path, default=Path("out/ga_against_lp"))
    parser.add_argument("--time-limit", type=float, default=1.5, help="seconds for each run at equal time")
    parser.add_argument("--evaluations", type=int, default=200, help="for each run at equal evaluations")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--workers", type=int, help="default: one per core")
    options = parser.parse_args()
    jobs = options.folder or generated()
    one_core = {"threads": 1}
    timed = {"methods": [*GAS, "lp", "hybrid"], "parameters": {"nsga2": one_core, "hybrid": one_core}}
    for name, settings in (
        ("equal_time", {**timed, "time_limit": options.time_limit, "seeds": options.seeds}),
        (
            "equal_evaluations",
            {"methods": GAS, "parameters": {"nsga2": one_core}, "evaluations": options.evaluations, "seeds": 1},
        ),
    ):
        study = mocut.study(jobs, options.out / name, workers=options.workers, **settings)
        print(f"## At {name.replace('_', ' ')}\n")
        for title, (header, *rows), _ in study_listings(study):
            print(f"{title}:\n")
            print_header(*header)
            for row in rows:
                print_row(*row)
            print()
        print(*failure_lines(study.failures), sep="\n")


if __name__ == "__main__":
    main()
