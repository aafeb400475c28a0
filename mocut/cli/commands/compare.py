"""`mocut compare`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial

from mocut.cli.console import Console
from mocut.cli.experiments import protocol_settings, step_progress, warn_of
from mocut.cli.inputs import jobs_of
from mocut.cli.layout import GLUE, abridged, columns, folded
from mocut.cli.outputs import Outputs
from mocut.cli.results import for_each
from mocut.cli.views import View
from mocut.comparing import compare
from mocut.display import summary
from mocut.display.tables import front_columns
from mocut.io import result_json, to_json
from mocut.io.plan_format import runs_data
from mocut.io.result_format import bound_data
from mocut.model.comparison import Comparison, SweepPoint
from mocut.model.errors import InputError, quoted
from mocut.model.objectives import covers, point
from mocut.model.plan import Plan
from mocut.runtime.interrupts import held

_PLANS_SHOWN = 20


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    jobs = jobs_of(options, console)
    if len(jobs) > 1 and options.report:
        raise InputError(f"a report compares on one material: choose one, as with --material {quoted(jobs[0].name)}")
    work = partial(compare, sweep=options.sweep, progress=step_progress(console), **protocol_settings(options))
    if comparisons := for_each(jobs, work, console):
        with held():
            for index, comparison in enumerate(comparisons):
                console.show([*[""] * bool(index), *_lines(comparison, View(console.width))])
                warn_of(comparison.failures, console)
            outputs.json(lambda: [_json(comparison) for comparison in comparisons])
            outputs.report(comparisons[0])


def _lines(comparison: Comparison, view: View) -> Iterator[str]:
    yield from view.job(comparison.job)
    yield from view.bound(comparison.job, comparison.bound)
    yield from ["", "Median and range over the seeds:", *folded(comparison.table(), view.width), ""]
    for note in comparison.notes():
        yield from view.paragraph(note)
    yield from ["", "The joint shortlist, and the runs that found each plan:", *_joint_table(comparison, view)]
    if comparison.sweep:
        yield from ["", "What the weights of method paper reach:", *_sweep_table(comparison, view)]


def _joint_table(comparison: Comparison, view: View) -> list[str]:
    joint = comparison.joint
    found = [(result.method, {result.point(plan) for plan in result.plans}) for result in comparison.results]
    rows = []
    for plan in joint.shortlist:
        finders = Counter(method for method, points in found if joint.point(plan) in points)
        shares = (f"{s.method}{GLUE}{finders[s.method]}/{s.runs}" for s in comparison.summaries if finders[s.method])
        rows.append([*_figures(comparison, plan), ", ".join(shares)])
    header = [*_headings(comparison), "found by"]
    return columns([header, *abridged(rows, _PLANS_SHOWN, "plans", len(header) - 1)], view.width, wrap=len(header) - 1)


def _sweep_table(comparison: Comparison, view: View) -> list[str]:
    rows = [
        [
            *(f"{x:g}" for x in (each.alpha, each.beta, each.chi)),
            *_figures(comparison, each.plan),
            _reach(comparison, each),
        ]
        for each in comparison.sweep
    ]
    header = ["alpha", "beta", "chi", *_headings(comparison), "on the front"]
    return columns([header, *rows], view.width, left=[len(header) - 1])


def _reach(comparison: Comparison, each: SweepPoint) -> str:
    joint = comparison.joint
    names = [name for name in joint.objectives if name != "last_trim"]
    own = point(each.plan, names, joint.maximised)
    others = [point(plan, names, joint.maximised) for plan in joint.shortlist]
    if each.on_front:
        return "yes, off the shortlist" if any(other != own and covers(other, own) for other in others) else "yes"
    return "but for last trim" if names and own in others else "no"


def _headings(comparison: Comparison) -> list[str]:
    return [summary.heading(comparison.job, name) for name in front_columns(comparison.joint)]


def _figures(comparison: Comparison, plan: Plan) -> list[str]:
    return [summary.number_text(comparison.job, name, plan.figure(name)) for name in front_columns(comparison.joint)]


def _json(comparison: Comparison) -> str:
    scale = comparison.scale
    head = {
        "format": 1,
        "name": comparison.job.name,
        "objectives": comparison.objectives,
        "seeds": comparison.seeds,
        "interrupted": comparison.interrupted,
        "bound": bound_data(comparison.bound, comparison.job),
        "scale": {**vars(scale), "axes": [axis._asdict() for axis in scale.axes]},
        "methods": [each.record() for each in comparison.summaries],
        "runs": comparison.records(),
        "failures": [asdict(failure) for failure in comparison.failures],
        "sweep": [{**vars(each), "plan": _plan_data(each.plan)} for each in comparison.sweep],
    }
    results = ", ".join(result_json(result) for result in comparison.results)
    return f'{to_json(head).removesuffix("}")}, "joint": {result_json(comparison.joint)}, "results": [{results}]}}'


def _plan_data(plan: Plan) -> dict[str, object]:
    return {**plan.figures(), "runs": runs_data(plan)}
