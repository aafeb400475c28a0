"""Results as JSON, in format 1."""

import hashlib
import math
import warnings
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, get_args

from mocut.io.job_format import (
    FORMAT,
    check_format,
    decimal_factor,
    job_data,
    reading_data,
    with_decimals,
    with_fractions,
)
from mocut.io.json_text import documents, fields, listed, shown, to_json
from mocut.io.plan_format import PlanReader, false_figures, integer, runs_data
from mocut.io.shortage_format import shortage_data
from mocut.io.source import at
from mocut.model.bound import STAIRCASES, Floor
from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.figures import FIGURES
from mocut.model.job import Job
from mocut.model.limits import MAX_OBJECTIVES
from mocut.model.numbers import Exact
from mocut.model.objectives import covers
from mocut.model.plan import Plan
from mocut.model.result import Bound, Result, Snapshot, Stopped, lp_figure

_REQUIRED = ("job", "method", "seed", "objectives", "evaluations", "seconds", "stopped", "bound", "plans")
_NOT_EXTRA = {*FIGURES, "shortlist", "proven", "runs"}
_STEPS = {**STAIRCASES, "patterns": "by_patterns"}
_LATER_RULES = ("max_scrap", "max_distinct", "bundle", "max_stacks")
_DEEPEST_STATISTICS = 50
_LP_TOLERANCE = 1e-6


def result_json(result: Result) -> str:
    """A result as one line of JSON.

    Args:
        result: The result, which is written with its job and all its plans.
    """
    shortlist = {id(plan) for plan in result.shortlist}
    plans = [
        {**plan.figures(), "shortlist": id(plan) in shortlist, "proven": plan.proven, "runs": runs_data(plan)}
        for plan in result.plans
    ]
    return to_json(
        {
            "format": FORMAT,
            "job": job_data(result.job),
            **shortage_data(result.job),
            **reading_data(result.job),
            "method": result.method,
            "seed": result.seed,
            "objectives": result.objectives,
            "maximised": result.maximised,
            "evaluations": result.evaluations,
            "seconds": result.seconds,
            "stopped": result.stopped,
            "bound": bound_data(result.bound, result.job),
            "balanced": result.balanced,
            "plans": plans,
            "history": result.history,
            "statistics": result.statistics,
            "checksum": _checksum(result),
        }
    )


def bound_data(bound: Bound, job: Job) -> dict[str, Any]:
    """A bound as plain data."""
    data = _level_data(bound, job)
    for figure, key in STAIRCASES.items():
        data[key] = [{figure: step.limit, **_level_data(step, job)} for step in getattr(bound, key)]
    if bound.patterns is not None:
        data["patterns"] = bound.patterns
        data["by_patterns"] = [{"patterns": step.limit, **_level_data(step, job)} for step in bound.by_patterns]
    return data


def _level_data(level: Bound | Floor, job: Job) -> dict[str, Any]:
    data = {"lp": level.lp, "bars": level.bars, "cost": level.cost, "converged": level.converged}
    return with_decimals(data, {"cost": decimal_factor([level.cost], job)})


def result_from_json(text: str) -> Result:
    """The result that `result_json` wrote, with every plan rebuilt and checked.

    Args:
        text: The JSON of one result.
    """
    found = documents(text)
    if len(found) > 1:
        raise InputError(f"expected one result, but there are {len(found):,}")
    return parsed_result(found[0])


def parsed_result(document: object, name: str = "the result") -> Result:
    """A result from parsed JSON. One that was changed by hand loses its proofs, with a warning that uses `name`."""
    if isinstance(document, dict) and isinstance(names := document.get("objectives"), list) and "surplus" in names:
        # That may be an objective of the user's own, and only the checksum can tell.
        with suppress(InputError):
            if _checksum(result := _unchecked(document, own={"surplus"})) == document.get("checksum"):
                return result
    result = _unchecked(document, own=set())
    assert isinstance(document, dict)
    if document.get("checksum") == _checksum(result):
        return result
    return _unproven(result, name, document.get("checksum") is not None)


def _unchecked(document: object, own: set[str]) -> Result:
    """`own` are the names of figures that stand for objectives of the user's own."""
    check_format(document)
    if isinstance(document, dict) and "plans" not in document:
        raise InputError("this is not a result, as it has no 'plans': `mocut solve --json` writes one")
    # Unknown keys are let through, so that later releases can add to format 1.
    data = fields(document, "a result", None, _REQUIRED)
    reader = PlanReader(data)
    objectives = _names(data["objectives"], "'objectives'")
    if not 1 <= len(set(objectives)) == len(objectives) <= MAX_OBJECTIVES:
        raise InputError(f"'objectives' must be 1 to {MAX_OBJECTIVES} different names")
    if data["stopped"] not in get_args(Stopped):
        raise unknown_name("reason for stopping", data["stopped"], get_args(Stopped))
    if not isinstance(data["method"], str):
        raise InputError(f"'method' must be text, not {shown(data['method'])}")
    with at("bound"):
        bound = _read_bound(data["bound"])
    plans = []
    for index, stated in enumerate(listed(data["plans"], "'plans'")):
        with at(f"plans[{index}]"):
            plans.append(_plan(reader, stated, objectives, bound, own))
    return Result(
        job=reader.job,
        method=data["method"],
        seed=integer(data["seed"], "'seed'"),
        objectives=objectives,
        evaluations=integer(data["evaluations"], "'evaluations'"),
        seconds=real(data["seconds"], "'seconds'"),
        stopped=data["stopped"],
        bound=bound,
        plans=tuple(plans),
        maximised=frozenset(_names(data.get("maximised", []), "'maximised'")).difference(FIGURES.keys() - own),
        history=tuple(_snapshot(entry, len(objectives)) for entry in listed(data.get("history", []), "'history'")),
        statistics=_with_floats(fields(data.get("statistics", {}), "'statistics'", None) and data["statistics"]),
    )


def _checksum(result: Result) -> str:
    """A digest of what the proofs and the bound rest on. Saved files depend on it, so it must never change."""
    job, bound = result.job, result.bound
    claims: list[list[Any]] = [
        [[entry.length, entry.quantity, entry.cost] for entry in job.stock],
        [[item.length, item.quantity, item.max_quantity, item.first_bar, item.last_bar] for item in job.items],
        [job.kerf, job.end_trim, job.min_offcut, job.max_pieces, job.max_open, job.max_patterns],
        [result.objectives, result.maximised - {"last_trim"}, result.stopped],
        [float(bound.lp), bound.bars, bound.cost, bool(bound.converged)],
        [[plan.runs, bool(plan.proven), sorted((k, float(v)) for k, v in plan.extra.items())] for plan in result.plans],
    ]
    for key in _STEPS.values():
        claims += [[key, step.limit, float(step.lp), step.bars, step.cost] for step in getattr(bound, key)]
    if bound.patterns is not None:
        claims.append(["patterns", bound.patterns])
    # The rules that format 1 gained later count only where they are set.
    if rules := {key: value for key in _LATER_RULES if (value := getattr(job, key)) is not None}:
        claims.append([rules])
    claims += [
        [[item.length, item.quantity] for item in each.rest.items] + [each.bars, each.proven] for each in job.shortages
    ]
    return hashlib.sha256(to_json(claims).encode()).hexdigest()[:16]


def _unproven(result: Result, name: str, had_checksum: bool) -> Result:
    points = [result.point(plan) for plan in result.plans]
    for later, point in enumerate(points):
        if any(covers(earlier, point) for earlier in points[:later]):
            raise InputError(f"the plans are not a front: {result.plans[later]} is no better than another")
    if had_checksum or result.stopped == "proven" or any(plan.proven for plan in result.plans):
        why = "was changed after mocut wrote it" if had_checksum else "has no checksum"
        warnings.warn(
            f"{name} {why}: its plans are valid, but none counts as proven and its bound is unchecked", stacklevel=4
        )
    job = replace(result.job, shortages=tuple(each._replace(proven=False) for each in result.job.shortages))
    return replace(
        result,
        job=job,
        plans=tuple(Plan(job, plan.runs).marked(extra=plan.extra) for plan in result.plans),
        stopped="done" if result.stopped == "proven" else result.stopped,
    )


def _plan(reader: PlanReader, document: object, objectives: tuple[str, ...], bound: Bound, own: set[str]) -> Plan:
    stated = fields(document, "it", None, ["runs"])
    plan = reader.plan(stated["runs"])
    if faults := false_figures(plan, {key: value for key, value in stated.items() if key not in own}):
        raise InputError(f"{faults[0]}. After changing runs, `mocut score` gives their figures")
    if plan.excess:
        raise InputError("it breaks the job's max_open, max_stacks or max_patterns")
    floor = bound.floor(open_items=plan.open_items, open_stacks=plan.open_stacks, patterns=plan.patterns)
    below_lp = plan.figure(lp_figure(plan.job)) < floor.lp * (1 - _LP_TOLERANCE) - _LP_TOLERANCE
    if below_lp or plan.bars < floor.bars or plan.cost < floor.cost or plan.patterns < (bound.patterns or 0):
        raise InputError("it is below the result's lower bound, so that bound is false")
    extra = {
        name: real(value, quoted(name))
        for name, value in stated.items()
        if name not in _NOT_EXTRA - own
        and name.isidentifier()
        and (name in objectives or type(value) in (int, Decimal))
    }
    for name in objectives:
        if name not in FIGURES and name not in extra:
            raise InputError(f"it has no value for the objective {quoted(name)}")
    return plan.marked(proven=_flag(stated.get("proven", False), "'proven'"), extra=extra)


def _read_bound(document: object) -> Bound:
    data = fields(document, "it", None, ("lp", "bars", "cost"))
    staircases: dict[str, Any] = {}
    for figure, key in _STEPS.items():
        with at(key):
            steps = [
                fields(step, "a step", None, (figure, "lp", "bars", "cost"))
                for step in listed(data.get(key) or [], "it")
            ]
            staircases[key] = tuple(Floor(integer(step[figure], f"'{figure}'"), *_level(step)) for step in steps)
    patterns = None if data.get("patterns") is None else integer(data["patterns"], "'patterns'")
    return Bound(*_level(data), patterns=patterns, **staircases)


def _level(data: dict[str, Any]) -> tuple[float, int, Exact, bool]:
    stated = data["cost"]
    real(stated, "'cost'")
    cost = with_fractions(data)["cost"] if "exact" in data else stated
    converged = _flag(data.get("converged", True), "'converged'")
    return real(data["lp"], "'lp'"), integer(data["bars"], "'bars'"), Exact(cost), converged


def _snapshot(entry: object, objectives: int) -> Snapshot:
    if not (isinstance(entry, list) and len(entry) == 3 and isinstance(entry[2], list) and len(entry[2]) == objectives):
        raise InputError("each entry of 'history' must be [evaluations, seconds, [a value for each objective]]")
    what = "a number in 'history'"
    return Snapshot(integer(entry[0], what), real(entry[1], what), tuple(real(value, what) for value in entry[2]))


def _names(value: object, what: str) -> tuple[str, ...]:
    if not all(isinstance(name, str) and name.isidentifier() for name in listed(value, what)):
        raise InputError(f"{what} must be a list of names")
    return tuple(listed(value, what))


def real(value: object, what: str) -> float:
    """A finite JSON number."""
    if isinstance(value, bool) or not isinstance(value, int | Decimal) or not math.isfinite(Decimal(value)):
        raise InputError(f"{what} must be a finite number, not {shown(value)}")
    return float(value)


def _flag(value: object, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {shown(value)}")
    return value


def _with_floats(value: Any, depth: int = 0) -> Any:
    if depth > _DEEPEST_STATISTICS:
        raise InputError("'statistics' is nested too deeply")
    if isinstance(value, dict):
        return {key: _with_floats(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list):
        return [_with_floats(entry, depth + 1) for entry in value]
    return float(value) if isinstance(value, Decimal) else value
