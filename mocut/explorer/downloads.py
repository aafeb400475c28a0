"""The files that the page hands out. They are made in memory, and the browser decides where they go."""

from collections.abc import Callable, Sequence

from mocut.io import result_json
from mocut.io.cut_list import cut_list_bytes
from mocut.io.store import store_bytes
from mocut.model.errors import InputError
from mocut.model.plan import Plan
from mocut.model.result import Result
from mocut.plots.report import report_html

_MAKERS: dict[str, Callable[[Sequence[Result], Sequence[Plan]], bytes]] = {
    "cut-list.xlsx": lambda _, plans: cut_list_bytes(plans, ".xlsx"),
    "store.csv": lambda _, plans: store_bytes(plans, ".csv"),
    "result.json": lambda results, _: "".join(f"{result_json(result)}\n" for result in results).encode(),
    "report.html": lambda results, _: report_html(results).encode(),
}


def download(name: str, results: Sequence[Result], numbers: Sequence[str]) -> bytes:
    """The content of the download with this name, for the plans with these numbers: one of each result."""
    if name not in _MAKERS:
        raise InputError("there is no such download")
    numbered = [{str(number): plan for number, plan in enumerate(result.plans)} for result in results]
    plans = [each[number] for each, number in zip(numbered, numbers, strict=False) if number in each]
    if not results or not len(plans) == len(numbers) == len(results):
        raise InputError("there is no such plan")
    return _MAKERS[name](results, plans)
