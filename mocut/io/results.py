"""Files of results and of plans. Several results, one per material, take one line each."""

import warnings
from collections.abc import Iterable
from typing import Any, TypeVar

from mocut.io.atomic import FilePath, write_text
from mocut.io.decoding import decode
from mocut.io.draft import counted
from mocut.io.job_format import check_format
from mocut.io.json_text import documents, fields, listed
from mocut.io.plan_format import PlanReader, false_figures
from mocut.io.result_format import parsed_result, result_json
from mocut.io.source import Source, at, read_bytes, source_name
from mocut.model.errors import InputError, quoted
from mocut.model.numbers import whole
from mocut.model.plan import Plan
from mocut.model.result import Result

_Kind = TypeVar("_Kind")


def write_result(result: Result | Iterable[Result], path: FilePath) -> None:
    """Save results as JSON, one a line.

    Args:
        result: A result, or one for each material.
        path: The file, which is replaced in one step, or "-" for standard output.
    """
    write_text(path, "".join(result_json(each) + "\n" for each in one_or_more(result, Result)))


def read_results(path: Source) -> list[Result]:
    """Every result in a file. Each plan is rebuilt from its runs and checked against its job and its figures.

    Args:
        path: The file, or "-" for standard input.
    """
    return parsed_results(placed_documents(path))


def parsed_results(documents: Iterable[tuple[str, Any]]) -> list[Result]:
    """The results of parsed JSON documents, each given with its place for messages."""
    results = []
    for place, document in documents:
        with at(place):
            if is_comparison(document):
                raise InputError("this is a comparison, not a result: `mocut report` and mocut.read_comparison read it")
            results.append(parsed_result(document, place))
    return results


def read_result(path: FilePath) -> Result:
    """The one result in a file. See `read_results`.

    Args:
        path: The file, or "-" for standard input.
    """
    return _only(read_results(path), path, "read_results")


def read_plans(path: FilePath, number: int | str = 0) -> list[Plan]:
    """One plan of each result or {"job": ..., "runs": ...} in a file.

    Only the job and the runs are taken: figures are computed afresh, and no plan comes back as proven.

    Args:
        path: The file, or "-" for standard input.
        number: Which plan of a result, counted from 0, or "balanced".
    """
    index = None if number == "balanced" else whole(number, "the plan's number", least=0)
    plans = []
    for place, document in placed_documents(path):
        with at(place):
            plans.append(_read_plan(document, _balanced(document, place) if index is None else index, place))
    return plans


def read_plan(path: FilePath, number: int | str = 0) -> Plan:
    """The plan of a file that holds one job. See `read_plans`.

    Args:
        path: The file, or "-" for standard input.
        number: Which plan of a result, counted from 0, or "balanced".
    """
    return _only(read_plans(path, number), path, "read_plans")


def one_or_more(given: _Kind | Iterable[_Kind], kind: type[_Kind]) -> list[_Kind]:
    """What a writer was given, as a list."""
    found: list[Any] = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not found or not all(isinstance(each, kind) for each in found):
        wrong = next((f"a {type(each).__name__}" for each in found if not isinstance(each, kind)), "an empty list")
        raise InputError(f"expected a mocut.{kind.__name__} or a list of them, not {wrong}")
    return found


def placed_documents(path: Source) -> list[tuple[str, Any]]:
    """The JSON documents of a file, each with its place for messages."""
    name = source_name(path)
    with at(name):
        found = documents(decode(read_bytes(path)))
    return [(f"{name}, result {n}" if len(found) > 1 else name, document) for n, document in enumerate(found, 1)]


def is_comparison(document: object) -> bool:
    """Whether a JSON document is what `mocut compare` writes."""
    return isinstance(document, dict) and "results" in document and "plans" not in document


def _only(found: list[_Kind], path: FilePath, reader: str) -> _Kind:
    if len(found) > 1:
        raise InputError(f"{source_name(path)} holds {len(found):,} jobs, one a line: mocut.io.{reader} reads them all")
    return found[0]


def _balanced(document: object, place: str) -> int:
    """The index that a result states. Where it states none, as in older files, it is worked out."""
    if not isinstance(document, dict) or "plans" not in document:
        return 0
    if document.get("balanced") is None:
        return parsed_result(document, place).balanced
    return whole(document["balanced"], "'balanced'", least=0)


def _read_plan(document: object, number: int, place: str) -> Plan:
    check_format(document)
    if not isinstance(document, dict) or not ("plans" in document or "runs" in document):
        raise InputError('this is not a plan: expected a result, or {"job": {...}, "runs": [...]}')
    reader = PlanReader(fields(document, "the plan", None, ["job"]))
    plans = listed(document["plans"], "'plans'") if "plans" in document else [document]
    if number >= len(plans):
        raise InputError(f"there is no plan {quoted(number)}: it has {counted(len(plans), 'plan')}, numbered from 0")
    stated = fields(plans[number], "the plan", None, ["runs"])
    plan = reader.plan(stated["runs"])
    if faults := false_figures(plan, stated):
        warnings.warn(f"{place}: {'; '.join(faults)}", stacklevel=3)
    return plan
