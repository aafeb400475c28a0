"""The seconds to the first answer with an empty cache, and to the second, for one or more copies of the source."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from points import print_header, print_row

SEVEN_ITEMS = ["2380x6", "1150x12", "1050x14", "912x9", "865x4", "640x7", "420x10"]
JOB = ["--stock", "6000", *(word for item in SEVEN_ITEMS for word in ("--item", item))]


def seconds(source: Path, cache: str, job: list[str]) -> float:
    """Of one `mocut solve` in a new process."""
    variables = {**os.environ, "PYTHONPATH": str(source), "NUMBA_CACHE_DIR": cache}
    command = [sys.executable, "-P", "-m", "mocut", "solve", *job, "--quiet"]
    start = time.perf_counter()
    subprocess.run(command, env=variables, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", type=Path, nargs="+", help="folders that each hold a package `mocut`")
    parser.add_argument("--job", help="a job file, in place of the built-in one of seven items")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    job = [options.job] if options.job else JOB
    runs: dict[Path, list[tuple[float, float, int]]] = {source.resolve(): [] for source in options.sources}
    # The copies take turns, so that a slow spell of the machine falls on all of them.
    for _ in range(options.repeats):
        for source, own in runs.items():
            with tempfile.TemporaryDirectory() as cache:
                first, second = seconds(source, cache, job), seconds(source, cache, job)
                own.append((first, second, len(list(Path(cache).rglob("*.nbi")))))
    print_header("source", "first run (median s)", "second run (median s)", "kernels compiled")
    for source, own in runs.items():
        first, second, kernels = map(statistics.median, zip(*own, strict=True))
        print_row(str(source), f"{first:.1f}", f"{second:.1f}", int(kernels))


if __name__ == "__main__":
    main()
