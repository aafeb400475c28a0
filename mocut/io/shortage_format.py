"""What a partial result leaves out, as JSON: "uncut" and "shortage" for its own job, and "uncut_jobs" for others."""

from dataclasses import replace
from typing import Any

from mocut.io.assembling import assemble
from mocut.io.job_format import job_data, job_draft
from mocut.io.json_text import fields, listed, shown
from mocut.io.source import at
from mocut.io.telling import SILENT
from mocut.model.errors import InputError
from mocut.model.job import Job, Shortage
from mocut.model.numbers import whole


def shortage_data(job: Job) -> dict[str, Any]:
    """The keys that a result gains from the job's shortages."""
    data: dict[str, Any] = {}
    for each in job.shortages:
        findings = {"bars_to_buy": each.bars, "proven": each.proven}
        if each.whole:
            data.setdefault("uncut_jobs", []).append({"job": job_data(each.rest), **findings})
        else:
            data |= {"uncut": job_data(each.rest)["items"], "shortage": findings}
    return data


def with_stated_shortages(job: Job, document: dict[str, Any]) -> Job:
    """The job of a parsed result, with the shortages that the result states."""
    shortages = []
    if items := listed(document.get("uncut", []), "'uncut'"):
        with at("uncut"):
            shortages.append(_shortage({**document["job"], "items": items}, document.get("shortage", {}), False))
    for number, entry in enumerate(listed(document.get("uncut_jobs", []), "'uncut_jobs'")):
        with at(f"uncut_jobs[{number}]"):
            shortages.append(_shortage(fields(entry, "it", None, ["job"])["job"], entry, True))
    return replace(job, shortages=tuple(shortages)) if shortages else job


def _shortage(job: object, findings: object, is_whole: bool) -> Shortage:
    stated = fields(findings, "'shortage'", None)
    if not isinstance(proven := stated.get("proven", False), bool):
        raise InputError(f"'proven' must be true or false, not {shown(proven)}")
    bars = None if stated.get("bars_to_buy") is None else whole(stated["bars_to_buy"], "'bars_to_buy'", least=0)
    return Shortage(assemble(job_draft(job), SILENT)[0], bars, proven, is_whole)
