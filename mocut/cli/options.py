"""Groups of options that several commands share."""

import argparse
import math
import textwrap
from collections.abc import Callable
from dataclasses import Field, fields
from typing import Any

from mocut.ga.parameters import PaperParameters
from mocut.model.errors import InputError, quoted
from mocut.model.figures import FIGURES
from mocut.model.numbers import whole

# By the keyword of `read_jobs` that each one sets.
JOB_OPTIONS = {
    "kerf": ("LENGTH", "width of the saw cut"),
    "end_trim": ("LENGTH", "length lost from every bar, both ends together"),
    "min_offcut": ("LENGTH", "an offcut this long is worth keeping"),
    "max_pieces": ("N", "most pieces on one bar"),
    "max_distinct": ("N", "most different items on one bar"),
    "max_scrap": ("LENGTH", "longest offcut that a bar may leave, unless it is worth keeping"),
    "bundle": ("N", "bars are cut this many at a time"),
    "surplus": ("PERCENT|any", "let each item run over by a share, such as 5%%, or by any number"),
    "max_open": ("N", "hard limit on open items"),
    "max_stacks": ("N", "hard limit on open stacks"),
    "max_patterns": ("N", "hard limit on distinct patterns"),
    "unit": ("UNIT", "unit of the job, such as mm, m or in"),
    "stock_file": ("PATH", "read the stock from a file of its own"),
    "sheet": ("NAME", "the sheet of a workbook that holds the items"),
    "stock_sheet": ("NAME", "the sheet of a workbook that holds the stock"),
    "decimal": ("MARK", "the decimal mark, point or comma, where the file leaves it open"),
    "encoding": ("NAME", "the file's encoding, such as cp1250, where it is guessed wrongly"),
}

PAPER_FIELDS = [field for field in fields(PaperParameters) if "help" in field.metadata]

Parser = argparse.ArgumentParser


def flag(name: str) -> str:
    """The option that sets a keyword."""
    return f"--{name.replace('_', '-')}"


def count(least: int) -> Callable[[str], int]:
    """An option's type: a whole number of at least `least`."""

    def parse(text: str) -> int:
        try:
            return whole(text, "it", least=least)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def add_job(parser: Parser) -> None:
    text = "a JSON, CSV, TSV, XLSX or BPPLIB file, or - for standard input; --stock and --item can stand in for it"
    parser.add_argument("job", nargs="?", metavar="JOB", help=text)
    group = add_job_options(parser)
    text = "an order, such as 1200x14; may be repeated"
    group.add_argument("--item", dest="items", action="append", metavar="LENGTHxQUANTITY", help=text)
    group.add_argument("--material", metavar="NAME", help="of a file with several materials, take only this one")


def add_job_options(parser: Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("the job (these add to its file, or override it)")
    text = "a length to cut from, such as 6000, 6m@41.5 or 2350x2@0; may be repeated"
    group.add_argument("--stock", action="append", metavar="LENGTH[xQUANTITY][@COST]", help=text)
    for name, (metavar, text) in JOB_OPTIONS.items():
        group.add_argument(flag(name), metavar=metavar, help=text)
    text = "name a column outright, such as length=Cut, material=Alloy or ignore=Colour; may be repeated"
    group.add_argument("--column", dest="columns", action="append", type=_column, metavar="ROLE=HEADER", help=text)
    text = "let pieces share bars whatever their material, section or grade"
    group.add_argument("--mix", action="store_const", const=True, help=text)
    return group


def add_search(parser: Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("the search")
    add_objectives(group, "trim,open_items,last_trim, with cost in place of trim for priced stock")
    text = "stop after this many evaluations (default: the method's own budget)"
    group.add_argument("--evaluations", type=count(1), metavar="N", help=text)
    add_time_limit(group)
    return group


def add_objectives(group: argparse._ActionsContainer, default: str) -> None:
    text = f"one to five of {', '.join(FIGURES)} (default: {default})"
    group.add_argument("--objectives", metavar="A,B,C", help=text)


def add_time_limit(group: argparse._ActionsContainer) -> None:
    group.add_argument("--time-limit", type=_seconds_option, metavar="SECONDS", help="stop a search after this long")


def add_seed(group: argparse._ActionsContainer) -> None:
    text = "the same seed gives the same output (default: 1)"
    group.add_argument("--seed", type=count(0), default=1, metavar="N", help=text)


def add_threads(group: argparse._ActionsContainer) -> None:
    group.add_argument("--threads", type=count(1), metavar="N", help="use at most this many cores (default: all)")


def add_methods(group: argparse._ActionsContainer) -> None:
    text = "the methods to run, each as NAME or [LABEL=]NAME:KEY=VALUE:... (default: hybrid,nsga2,paper,lp,ffd)"
    group.add_argument("--methods", metavar="A,B,C", help=text)
    group.add_argument("--seeds", type=count(1), metavar="N", help="run each with seeds 1 to N (default: 5)")


def add_method_parameters(parser: Parser) -> None:
    text = "memetic (default), or paper for the paper's operators alone"
    parser.add_argument_group("parameters of method nsga2").add_argument("--operators", metavar="NAME", help=text)
    group = parser.add_argument_group("parameters of method paper")
    for field in PAPER_FIELDS:
        group.add_argument(flag(field.name), help=_paper_help(field), **_paper_form(field))


def add_outputs(parser: Parser, *kinds: str) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    forms = {
        "json": ("PATH", "write everything as JSON; - prints it, and nothing else, on standard output"),
        "report": ("PATH.html", "write an interactive report that works offline"),
        "cut_list": ("PATH.csv|.xlsx", "write the plan as a list for the saw"),
        "store_out": ("PATH.csv|.xlsx", "write the stock and offcuts left after the plan; it may be the --stock-file"),
    }
    for kind in kinds:
        metavar, text = forms[kind]
        group.add_argument(flag(kind), metavar=metavar, help=text)
    if "cut_list" in kinds:
        group.add_argument("--all", action="store_true", help="print every plan and every run, however many")
    group.add_argument("-q", "--quiet", action="store_true", help="print only warnings and errors")
    return group


def add_tables(group: argparse._ActionsContainer) -> None:
    text = "write the tables of the comparison as LaTeX or CSV; may be repeated"
    group.add_argument("--tables", action="append", metavar="PATH.tex|.csv", help=text)


def add_plan_number(group: argparse._ActionsContainer, purpose: str) -> None:
    text = f"the plan {purpose}, by its number in the table of the front, or balanced (default: 0, the recommended one)"
    group.add_argument("--plan", type=_plan_choice, default=0, metavar="N|balanced", help=text)


def examples(*lines: str) -> str:
    """The end of a command's help."""
    return f"example{'s' * (len(lines) > 1)}:\n" + textwrap.indent("\n".join(lines), "  ")


def _paper_help(field: Field[Any]) -> str:
    default = {True: "yes", False: "no"}[field.default] if isinstance(field.default, bool) else field.default
    return field.metadata["help"] + f" (default: {default})" * (default is not None)


def _paper_form(field: Field[Any]) -> dict[str, Any]:
    if isinstance(field.default, bool):
        return {"action": argparse.BooleanOptionalAction}
    # PaperParameters reads and checks the text itself.
    return {"metavar": {float: "X", str: "NAME"}.get(type(field.default), "N")}


def _plan_choice(text: str) -> int | str:
    if text.strip().lower() == "balanced":
        return "balanced"
    try:
        return count(0)(text)
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"it must be a whole number from 0, or balanced, not {quoted(text)}") from None


def _seconds_option(text: str) -> float:
    try:
        seconds = float(text.removesuffix("s"))
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"it must be a number of seconds above 0, not {quoted(text)}")
    return seconds


def _column(text: str) -> tuple[str, str]:
    role, equals, header = text.partition("=")
    if not (role and equals and header):
        raise argparse.ArgumentTypeError(f"it must be ROLE=HEADER, such as length=Cut, not {quoted(text)}")
    return role.strip().lower(), header
