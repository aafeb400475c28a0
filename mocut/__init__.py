"""One-dimensional cutting stock with several objectives."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mocut import plots
    from mocut.comparing import compare, read_comparison, write_comparison
    from mocut.generating import generate
    from mocut.io import (
        read_job,
        read_jobs,
        read_plan,
        read_result,
        write_cut_list,
        write_result,
        write_store,
        write_tables,
    )
    from mocut.method import Method, Search
    from mocut.model.errors import InputError, MocutError, NoPlanError
    from mocut.model.figures import Run
    from mocut.model.job import Item, Job, Stock
    from mocut.model.objectives import Objective
    from mocut.model.plan import Plan
    from mocut.model.result import Bound, Result
    from mocut.plots import write_report
    from mocut.scoring import score, sequence
    from mocut.solving import bound, solve
    from mocut.studying import study

__all__ = [
    "Bound",
    "InputError",
    "Item",
    "Job",
    "Method",
    "MocutError",
    "NoPlanError",
    "Objective",
    "Plan",
    "Result",
    "Run",
    "Search",
    "Stock",
    "bound",
    "compare",
    "generate",
    "plots",
    "read_comparison",
    "read_job",
    "read_jobs",
    "read_plan",
    "read_result",
    "score",
    "sequence",
    "solve",
    "study",
    "write_comparison",
    "write_cut_list",
    "write_report",
    "write_result",
    "write_store",
    "write_tables",
]

# Loaded on first use, so that `import mocut` and `mocut --help` do not wait for numba, pymoo or plotly,
# and so that the command is ready for Ctrl-C as early as it can be.
_LAZY = {
    "comparing": ("compare", "read_comparison", "write_comparison"),
    "generating": ("generate",),
    "io": (
        "read_job",
        "read_jobs",
        "read_plan",
        "read_result",
        "write_cut_list",
        "write_result",
        "write_store",
        "write_tables",
    ),
    "method": ("Method", "Search"),
    "model.errors": ("InputError", "MocutError", "NoPlanError"),
    "model.figures": ("Run",),
    "model.job": ("Item", "Job", "Stock"),
    "model.objectives": ("Objective",),
    "model.plan": ("Plan",),
    "model.result": ("Bound", "Result"),
    "plots": ("write_report",),
    "scoring": ("score", "sequence"),
    "solving": ("bound", "solve"),
    "studying": ("study",),
}


def __getattr__(name: str) -> Any:
    if name in ("plots", "ga", "io"):
        return import_module(f"mocut.{name}")
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f"mocut.{module}"), name)
    raise AttributeError(f"module 'mocut' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
