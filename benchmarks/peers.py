"""mocut beside PackingSolver and an OR-Tools arc-flow model, turn about, on the least bars for each job of a folder.

    python benchmarks/peers.py FOLDER [--time-limit 10] [--solvers mocut,packingsolver,ortools] [--python PATH]

The peers are the extra `mocut[peers]`, and PackingSolver needs Python 3.12: `--python` names an interpreter that has
them. Seconds are search time, without starting up. The peers' models take one unlimited stock length, so jobs
with other rules are left out, and named.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import numpy as np

import mocut
from mocut import Job, Plan
from mocut.lp import Problem
from mocut.model.figures import Run
from mocut.moves.reorder import reordered
from mocut.runtime.budget import Budget
from mocut.runtime.compiled import load_kernels
from points import print_header, print_row

SOLVERS = ("mocut", "packingsolver", "ortools")
_GRACE_SECONDS = 60


class Entry(NamedTuple):
    """What one solver made of one job."""

    plan: Plan | None
    reordered_open: int | None
    seconds: float


def plain_jobs(folder: Path) -> Iterator[tuple[str, Job]]:
    """The jobs of a folder that every solver can take."""
    for path in sorted(path for path in folder.iterdir() if path.is_file()):
        try:
            job = mocut.read_job(path)
        except mocut.InputError as error:
            print(f"left out {path.name}: {error}", file=sys.stderr)
            continue
        limits = (job.max_pieces, job.max_open, job.max_patterns, job.stock[0].quantity)
        if len(job.stock) > 1 or job.form.has_ranges or any(limit is not None for limit in limits):
            print(f"left out {path.name}: it has rules that the peers' models lack", file=sys.stderr)
        else:
            yield path.stem, job


def run_mocut(job: Job, time_limit: float) -> tuple[Plan | None, float]:
    try:
        result = mocut.solve(job, objectives="trim", time_limit=time_limit)
    except mocut.NoPlanError:
        return None, time_limit
    return result.plans[0], result.seconds


def run_peer(name: str, job: Job, time_limit: float, python: str) -> tuple[Plan | None, float]:
    """A peer's plan, checked like any other. Pieces beyond the demand are left uncut."""
    form = job.form
    given = {"capacity": form.capacities[0], "sizes": form.sizes, "demand": form.demand, "time_limit": time_limit}
    command = [python, str(Path(__file__).with_name("peer_solvers.py")), name]
    try:
        done = subprocess.run(
            command, input=json.dumps(given), capture_output=True, text=True, timeout=time_limit + _GRACE_SECONDS
        )
    except subprocess.TimeoutExpired:
        return None, time_limit + _GRACE_SECONDS
    if done.returncode:
        sys.exit(f"{name} failed. Does {python} have the extra mocut[peers]?\n{done.stderr}")
    answer = json.loads(done.stdout.splitlines()[-1])
    if answer["runs"] is None:
        return None, answer["seconds"]
    runs = [Run(count, 0, tuple(Counter(pieces).items())) for count, pieces in answer["runs"]]
    return Plan(job, Problem.of(form, "bars").within(runs)), answer["seconds"]


def measure(name: str, job: Job, time_limit: float, python: str) -> Entry:
    plan, seconds = run_mocut(job, time_limit) if name == "mocut" else run_peer(name, job, time_limit, python)
    return Entry(plan, plan and reordered(plan, "open_items", Budget(), np.random.default_rng(1)).open_items, seconds)


def print_totals(solvers: list[str], table: list[dict[str, Entry]]) -> None:
    """Bars and open items are added up over the jobs for which every solver found a plan."""
    fewest = [min((entry.plan.bars for entry in row.values() if entry.plan), default=None) for row in table]
    shared = [row for row in table if all(entry.plan for entry in row.values())]
    print(
        f"\n{len(table)} jobs. Bars and open items are sums over the {len(shared)} for which every solver has a plan.\n"
    )
    print_header("solver", "plans", "fewest bars of all", "bars", "open items", "re-ordered", "seconds")
    for name in solvers:
        plans = [row[name].plan for row in table]
        print_row(
            name,
            sum(plan is not None for plan in plans),
            sum(plan is not None and plan.bars == least for plan, least in zip(plans, fewest, strict=True)),
            sum(row[name].plan.bars for row in shared),
            sum(row[name].plan.open_items for row in shared),
            sum(row[name].reordered_open for row in shared),
            f"{sum(row[name].seconds for row in table):.2f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds for each solver on each job")
    parser.add_argument("--solvers", default=",".join(SOLVERS))
    parser.add_argument("--python", default=sys.executable, help="the interpreter that runs the peers")
    options = parser.parse_args()
    solvers = options.solvers.split(",")
    if not set(solvers) <= set(SOLVERS):
        parser.error(f"the solvers are {', '.join(SOLVERS)}")
    if not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")

    import_module("mocut.hybrid")
    load_kernels()
    print_header("job", "solver", "bars", "open items", "re-ordered", "last trim", "seconds")
    table = []
    for job_name, job in plain_jobs(options.folder):
        table.append({name: measure(name, job, options.time_limit, options.python) for name in solvers})
        for name, (plan, reordered_open, seconds) in table[-1].items():
            figures = (plan.bars, plan.open_items, reordered_open, plan.last_trim) if plan else ("no plan", "", "", "")
            print_row(job_name, name, *figures, f"{seconds:.3f}")
    print_totals(solvers, table)


if __name__ == "__main__":
    main()
