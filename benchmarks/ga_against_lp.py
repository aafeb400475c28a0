"""The GAs, the LP and the hybrid at equal time, then the GAs at equal evaluations. Every run has one core.

With the defaults it takes under three minutes on two cores. Each of the two studies leaves its report, LaTeX and CSV in
`--out`, and a second start makes only the runs that are missing there.
"""

import argparse
from pathlib import Path

import mocut
from fresh import generated
from mocut.display.comparisons import failure_lines, study_listings
from points import print_header, print_row

GAS = ["paper", "nsga2:operators=paper", "nsga2"]
GENERATOR_SEEDS = (301, 311, 321)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of job files (default: twelve generated jobs)")
    parser.add_argument("--out", type=Path, default=Path("out/ga_against_lp"))
    parser.add_argument("--time-limit", type=float, default=1.5, help="seconds for each run at equal time")
    parser.add_argument("--evaluations", type=int, default=500, help="for each run at equal evaluations")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--workers", type=int, help="default: one per core")
    options = parser.parse_args()
    jobs = options.folder or [job for seed in GENERATOR_SEEDS for job in generated(seed)]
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
