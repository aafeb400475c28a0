"""Comparisons as JSON. Reading one checks every plan, and works the measures out again from the runs."""

import math
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any, get_args

from mocut.comparing.assessment import scored
from mocut.comparing.sweep import sweep_point
from mocut.io.atomic import FilePath, write_text
from mocut.io.job_format import FORMAT, check_format
from mocut.io.json_text import fields, listed, shown, to_json
from mocut.io.plan_format import PlanReader, integer, runs_data
from mocut.io.result_format import bound_data, parsed_result, real, result_json
from mocut.io.results import is_comparison, one_or_more, placed_documents
from mocut.io.source import at, source_name
from mocut.model.comparison import AtLimit, Comparison, Failure, FailureKind, SweepPoint
from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.figures import FIGURES
from mocut.model.result import Result


def write_comparison(comparison: Comparison | Iterable[Comparison], path: FilePath) -> None:
    """Save a comparison as JSON, with the whole result of every run.

    Args:
        comparison: One, or several, which take a line each.
        path: The file, or "-" for standard output.
    """
    write_text(path, "".join(comparison_json(each) + "\n" for each in one_or_more(comparison, Comparison)))


def read_comparison(path: FilePath) -> Comparison:
    """The comparison that `write_comparison` or `mocut compare --json` saved. No method is run.

    Args:
        path: A file that holds one comparison, or "-" for standard input.
    """
    found = parsed_comparisons(placed_documents(path))
    if len(found) > 1:
        raise InputError(f"{source_name(path)} holds {len(found):,} comparisons, one a line: save one job's alone")
    return found[0]


def parsed_comparisons(documents: Iterable[tuple[str, Any]]) -> list[Comparison]:
    """The comparisons of parsed JSON documents, each given with its place for messages."""
    comparisons = []
    for place, document in documents:
        with at(place):
            comparisons.append(_read_comparison(document, place))
    return comparisons


def comparison_json(comparison: Comparison) -> str:
    """A comparison as one line of JSON."""
    scale = comparison.scale
    head = {
        "format": FORMAT,
        "name": comparison.job.name,
        "objectives": comparison.objectives,
        "seeds": comparison.seeds,
        "interrupted": comparison.interrupted,
        "bound": bound_data(comparison.bound, comparison.job),
        "scale": {**vars(scale), "axes": [axis._asdict() for axis in scale.axes]},
        "equal_effort": comparison.equal_effort._asdict(),
        "methods": [each.record() for each in comparison.summaries],
        "by_limit": list(map(_limit_data, comparison.by_limit)),
        "runs": comparison.records(),
        "failures": [asdict(failure) for failure in comparison.failures],
        "sweep": [
            {**vars(each), "plan": {**each.plan.figures(), "runs": runs_data(each.plan)}} for each in comparison.sweep
        ],
    }
    results = ", ".join(result_json(result) for result in comparison.results)
    return f'{to_json(head).removesuffix("}")}, "joint": {result_json(comparison.joint)}, "results": [{results}]}}'


def _limit_data(row: AtLimit) -> dict[str, Any]:
    least = {
        method: {end: None if value == math.inf else value for end, value in spread._asdict().items()}
        for method, spread in row.least.items()
    }
    return {"limit": row.limit, "floor": row.floor, "least": least}


def _read_comparison(document: object, place: str) -> Comparison:
    check_format(document)
    if not is_comparison(document):
        raise InputError("this is not a comparison, as it has no 'results': `mocut compare --json` writes one")
    data = fields(document, "a comparison", None, ("joint", "results"))
    with at("joint"):
        joint = parsed_result(data["joint"], f"{place}, joint")
    results = []
    for index, stated in enumerate(listed(data["results"], "'results'")):
        with at(f"results[{index}]"):
            results.append(_read_run(stated, joint, f"{place}, results[{index}]"))
    if not results:
        raise InputError("'results' is empty")
    told = (fields(each, "an entry of 'methods'", None) for each in listed(data.get("methods", []), "'methods'"))
    words = {str(each.get("method")): str(each["budget"]) for each in told if "budget" in each}
    budgets = {result.method: words.get(result.method, "its budget was not recorded") for result in results}
    seeds = [integer(seed, "a seed") for seed in listed(data.get("seeds", []), "'seeds'")]
    comparison = scored(joint.job.name or "job", results, joint, seeds or sorted({r.seed for r in results}), budgets)
    reader = PlanReader(data["joint"])
    with at("sweep"):
        sweep = tuple(_swept(each, reader, joint) for each in listed(data.get("sweep", []), "it"))
    with at("failures"):
        failures = tuple(map(_failure, listed(data.get("failures", []), "it")))
    return replace(comparison, sweep=sweep, failures=failures, interrupted=data.get("interrupted") is True)


def _read_run(document: object, joint: Result, place: str) -> Result:
    result = parsed_result(document, place)
    if (result.job, result.objectives, result.maximised) != (joint.job, joint.objectives, joint.maximised):
        raise InputError("it has another job or other objectives than the joint front")
    return result


def _swept(document: object, reader: PlanReader, joint: Result) -> SweepPoint:
    data = fields(document, "an entry", None, ("alpha", "beta", "chi", "plan"))
    own = [name for name in joint.objectives if name not in FIGURES]
    stated = fields(data["plan"], "its plan", None, ("runs", *own))
    extra = {name: real(stated[name], quoted(name)) for name in (*own, "fitness") if name in stated}
    weights = {name: real(data[name], f"'{name}'") for name in ("alpha", "beta", "chi")}
    return sweep_point(weights, reader.plan(stated["runs"]).marked(extra=extra), joint)


def _failure(document: object) -> Failure:
    data = fields(document, "an entry", None, ("job", "kind", "message"))
    if data["kind"] not in get_args(FailureKind):
        raise unknown_name("kind of failure", data["kind"], get_args(FailureKind))
    for key in ("job", "method", "message"):
        if not isinstance(data.get(key, ""), str):
            raise InputError(f"'{key}' must be text, not {shown(data[key])}")
    seed = integer(data["seed"], "'seed'") if "seed" in data else None
    return Failure(data["job"], data.get("method"), seed, data["kind"], data["message"])
