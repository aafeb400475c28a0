"""Processor time and size of the report and the workbook of a 10,000-item job.

The argument names a result file. If there is none yet, the job of scaling.py is solved and kept there.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

import mocut
from mocut.io import job_from_json
from points import print_header, print_row
from scaling import job


def main() -> None:
    (kept,) = map(Path, sys.argv[1:])
    if not kept.exists():
        mocut.write_result(mocut.solve(job_from_json(json.dumps(job(10_000)))), kept)
    result = mocut.read_result(kept)
    print(f"{len(result.plans)} plans of {sum(len(plan.runs) for plan in result.plans):,} runs in all")
    print_header("file", "processor seconds", "MB")
    with tempfile.TemporaryDirectory() as folder:
        # The writers load on first use, so their imports are counted.
        writers = {
            "report.html": lambda path: mocut.write_report(result, path),
            "cuts.xlsx": lambda path: mocut.write_cut_list(result.plans[0], path),
        }
        for name, write in writers.items():
            path, start = Path(folder, name), time.process_time()
            write(path)
            print_row(name, f"{time.process_time() - start:.1f}", f"{path.stat().st_size / 1e6:.1f}")


if __name__ == "__main__":
    main()
