"""The files that a command writes: checked before the work, and each tried whatever became of the others."""

import os
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from mocut.cli.console import Console
from mocut.cli.inputs import given
from mocut.cli.options import flag
from mocut.cli.results import plan_number
from mocut.display.summary import counted
from mocut.io import result_json, write_cut_list, write_store
from mocut.io.atomic import check_outputs, path_name, write_text
from mocut.io.comparison_tables import check_tables_path, write_tables
from mocut.io.cut_list import check_cut_list_path
from mocut.io.store import check_store_path
from mocut.model.comparison import Comparison
from mocut.model.errors import InputError, MocutError, quoted
from mocut.model.result import Result

_STANDARD_OUTPUT = ("-", "/dev/stdout")


class Outputs:
    """The --json, --report, --tables, --cut-list and --store-out of one command."""

    def __init__(self, options: Namespace, console: Console) -> None:
        self._paths: dict[str, str] = given(options, ("json", "report", "cut_list", "store_out"))
        self._console = console
        if len(printed := [flag(kind) for kind, path in self._paths.items() if path in _STANDARD_OUTPUT]) > 1:
            raise InputError(f"{' and '.join(printed)} cannot both go to standard output")
        if printed:
            console.tables = False
        if "report" in self._paths:
            _check_report_path(self._paths["report"])
        if "cut_list" in self._paths:
            check_cut_list_path(self._paths["cut_list"])
        self._tables: list[str] = getattr(options, "tables", None) or []
        for path in self._tables:
            check_tables_path(path)
        if "store_out" in self._paths:
            check_store_path(self._paths["store_out"])
        self._store_form = {
            "decimal": getattr(options, "decimal", None),
            "sheet": getattr(options, "stock_sheet", None),
        }
        self._store_in_place = _same_file(self._paths.get("store_out"), getattr(options, "stock_file", None))
        sources = given(options, ("job", "source", *["stock_file"] * (not self._store_in_place))).values()
        # Standard input may be a file too.
        check_outputs(
            [*self._paths.values(), *self._tables], ["/dev/stdin" if path == "-" else path for path in sources]
        )

    def json(self, lines: Callable[[], Sequence[str]]) -> None:
        def write(path: str) -> None:
            text = "".join(f"{line}\n" for line in lines())
            if path == "-":
                self._console.data(text)
            else:
                write_text(path, text)

        self._write("json", write)

    def report(self, subject: Any) -> None:
        def write(path: str) -> None:
            from mocut.plots import write_report

            write_report(subject, path)

        self._write("report", write)

    def tables(self, comparisons: Sequence[Comparison]) -> None:
        for path in self._tables:
            self._write_to(path, lambda path: write_tables(comparisons, path))

    def results(self, results: Sequence[Result], chosen: int | str, report: Comparison | None = None) -> None:
        """Every output, with the `chosen` plan of each result in the cut list. The report may show their source."""
        self.json(lambda: [result_json(result) for result in results])
        numbered = [(result, plan_number(result, chosen)) for result in results]
        if short := [(result, number) for result, number in numbered if number >= len(result.plans)]:
            self._console.fail(
                _no_such_plan(*short[0]), about="--cut-list was not written" * ("cut_list" in self._paths)
            )
        else:
            self._write(
                "cut_list", lambda path: write_cut_list([result.plans[number] for result, number in numbered], path)
            )
        self.report(report or (results[0] if len(results) == 1 else list(results)))

    def store(self, results: Sequence[Result], chosen: int | str, all_solved: bool) -> None:
        """The store after the `chosen` plans. It comes last, since it is wrong to book a cut that is not listed."""
        if "store_out" not in self._paths:
            return
        numbered = [(result.plans, plan_number(result, chosen)) for result in results]
        plans = [front[number] for front, number in numbered if number < len(front)]
        if len(plans) < len(results):
            self._console.warn("--store-out was not written")
        elif self._store_in_place and (self._console.failures or self._console.interrupted() or not all_solved):
            self._console.warn("the stock file stays as it was, so that running this again takes no bar twice")
        else:
            if not all(plan.job.min_offcut for plan in plans):
                self._console.warn(
                    "no offcuts go into the store: say from what length they are kept, with --min-offcut"
                )
            self._write("store_out", lambda path: write_store(plans, path, **self._store_form))

    def _write(self, kind: str, write: Callable[[str], None]) -> None:
        if (path := self._paths.get(kind)) is not None:
            self._write_to(path, write)

    def _write_to(self, path: str, write: Callable[[str], None]) -> None:
        try:
            with suppress(BrokenPipeError):
                write(path)
        except MocutError as error:
            self._console.fail(error)
        else:
            if path not in _STANDARD_OUTPUT:
                self._console.note(f"wrote {path_name(path)}")


def _same_file(one: str | None, other: str | None) -> bool:
    with suppress(OSError, ValueError):
        return bool(one and other and "-" not in (one, other) and os.path.samefile(one, other))
    return False


def _no_such_plan(result: Result, number: int) -> InputError:
    front = f"the front of {quoted(result.job.name)}" if result.job.name else "the front"
    return InputError(f"there is no plan {number}: {front} has {counted(len(result.plans), 'plan')}, numbered from 0")


def _check_report_path(path: str) -> None:
    if os.path.splitext(path)[1].lower() not in (".html", ".htm", ""):
        raise InputError(f"cannot write {path_name(path)}: a report is a web page, whose name ends in .html")
