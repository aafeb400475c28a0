"""`mocut generate`."""

from argparse import Namespace
from pathlib import Path

from mocut.cli.console import Console
from mocut.cli.inputs import given
from mocut.cli.outputs import Outputs
from mocut.cli.parser import GENERATOR_OPTIONS
from mocut.display.summary import counted
from mocut.generating import generate
from mocut.io import job_json
from mocut.io.atomic import path_name, write_text
from mocut.model.errors import InputError


def run(options: Namespace, console: Console) -> None:
    shape = given(options, GENERATOR_OPTIONS)
    if options.out is None:
        if options.count > 1:
            raise InputError("--count needs --out FOLDER, as each job gets a file of its own")
        options.json = "-" if options.json is None else options.json
        job = generate(seed=options.seed, **shape)
        Outputs(options, console).json(lambda: [job_json(job)])
        return
    folder = Path(options.out)
    for seed in range(options.seed, options.seed + options.count):
        job = generate(seed=seed, **shape)
        folder.mkdir(parents=True, exist_ok=True)
        write_text(folder / f"{job.name}.json", job_json(job) + "\n")
    console.note(f"wrote {counted(options.count, 'job')} to {path_name(folder)}")
