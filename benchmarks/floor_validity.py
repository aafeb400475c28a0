"""Check the floors against dynamic programming, on seeded tiny jobs with every feature on.

python benchmarks/floor_validity.py [FIRST_SEED] [JOBS]
"""

import sys
from pathlib import Path

import mocut

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from floor_oracle import featured_job, floor_faults, least_within

first, jobs = (int(word) for word in (*sys.argv[1:], *("0", "3000")[len(sys.argv) - 1 :]))
false = tight = checked = 0
for seed in range(first, first + jobs):
    job = featured_job(seed)
    try:
        # A search raises floors by its proofs too.
        bound = mocut.solve(job, evaluations=30).bound if seed % 5 == 0 else mocut.bound(job)
        faults, met, limits = floor_faults(job, bound)
    except mocut.NoPlanError as error:
        has_plan = least_within(job, "open_items", len(job.items), lambda _: 1) < float("inf")
        faults, met, limits = [str(error)] * (error.proven and has_plan), 0, 0
    for fault in faults:
        print(f"seed {seed}: {fault}")
    false, tight, checked = false + len(faults), tight + met, checked + limits
print(f"{jobs} jobs, {checked} floors: {false} false, {tight} equal to the least cost")
sys.exit(bool(false))
