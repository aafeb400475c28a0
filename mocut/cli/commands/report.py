"""`mocut report`."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any, TypeVar

from mocut.cli.comparisons import check_one_job, show_comparisons
from mocut.cli.console import Console
from mocut.cli.outputs import Outputs
from mocut.cli.results import show_results
from mocut.io.results import is_comparison, parsed_results, placed_documents
from mocut.model.comparison import Comparison
from mocut.model.errors import InputError, unknown_name
from mocut.model.result import Result
from mocut.runtime.interrupts import deferred

_Stored = TypeVar("_Stored", Result, Comparison)


def run(options: Namespace, console: Console) -> None:
    outputs = Outputs(options, console)
    documents = placed_documents(options.source)
    if is_comparison(documents[0][1]):
        _report_comparisons(documents, options, outputs, console)
        return
    if options.tables:
        raise InputError("--tables needs a comparison, and this is a result: `mocut compare --json` writes one")
    results = _of_material(parsed_results(documents), options.material)
    show_results(results, options.plan, console, options.all)
    outputs.results(results, options.plan)


def _report_comparisons(
    documents: list[tuple[str, Any]], options: Namespace, outputs: Outputs, console: Console
) -> None:
    """`--plan` and the cut list refer to the joint front."""
    with deferred():
        from mocut.comparing.stored import parsed_comparisons

    comparisons = _of_material(parsed_comparisons(documents), options.material)
    check_one_job([each.job for each in comparisons], options)
    show_comparisons(comparisons, console)
    outputs.tables(comparisons)
    outputs.results([each.joint for each in comparisons], options.plan, report=comparisons[0])


def _of_material(stored: Sequence[_Stored], material: str | None) -> Sequence[_Stored]:
    if material is None:
        return stored
    exact = [each for each in stored if each.job.name == material]
    if chosen := exact or [each for each in stored if (each.job.name or "").casefold() == material.casefold()]:
        return chosen
    raise unknown_name("material", material, [each.job.name for each in stored if each.job.name])
