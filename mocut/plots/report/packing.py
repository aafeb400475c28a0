"""A job and its plans as the page's script takes them: whole numbers of the job's steps, gzipped, in base 64.

The front of a large job has a hundred thousand runs. As markup they would take ten times the space and the time.
"""

import base64
import gzip
import json
import re

from mocut.display import summary
from mocut.display.cut_list import cut_list
from mocut.io.cut_list import csv_field, csv_without_cuts
from mocut.model.figures import pieces_made, work_in_progress
from mocut.model.job import Job
from mocut.model.result import Result
from mocut.plots import style
from mocut.plots.report.sheet import sheet

_PURCHASES_NAMED = 3


def packed_job(job: Job) -> str:
    """What the sheets of all plans share."""
    form = job.form

    def entry(length: int, label: str | None) -> dict[str, object]:
        return {"length": length, "label": label, "field": label and csv_field(label)}

    return _packed(
        {
            # Either may be too large for a JavaScript number.
            "step": [str(form.step.numerator), str(form.step.denominator)],
            "notation": job.notation or "decimal",
            "kerf": form.kerf,
            "endTrim": job.end_trim // form.step,
            "minOffcut": form.min_offcut,
            "bundle": form.bundle,
            "demand": form.demand,
            "items": [entry(size - form.kerf, item.label) for size, item in zip(form.sizes, job.items, strict=True)],
            "stock": [entry(steps, stock.label) for steps, stock in zip(form.stock_lengths, job.stock, strict=True)],
            "colours": len(style.ITEM_COLOURS),
            "textures": len(style.ITEM_TEXTURES),
        }
    )


def packed_sheet(result: Result, number: int, job_name: str) -> str:
    """The sheet of `result.plans[number]`, its runs with the items open at each, and its cut list without the cuts."""
    job, plan = result.job, result.plans[number]
    in_work, open_after, _ = zip(*work_in_progress(plan.runs, pieces_made(job.form, plan.runs)), strict=True)
    taken = [f"{each.bars:,} × {summary.length_with_unit(job, each.stock.length)}" for each in cut_list(plan).purchases]
    header, after = csv_without_cuts(plan)
    return _packed(
        {
            "html": str(sheet(result, number, job_name)),
            "stock": " + ".join(taken) if len(taken) <= _PURCHASES_NAMED else summary.counted(plan.bars, "bar"),
            "runs": plan.runs,
            "inWork": in_work,
            "openAfter": open_after,
            "file": f"{file_stem(job_name)}-plan-{number}.csv",
            "csv": {"header": header, "after": after},
        }
    )


def file_stem(name: str) -> str:
    """A job's name as the start of a download's."""
    return re.sub(r"\W+", "-", name)[:60].strip("-") or "job"


def _packed(data: object) -> str:
    text = json.dumps(data, separators=(",", ":"), check_circular=False)
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=3, mtime=0)).decode()
