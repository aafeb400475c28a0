"""The commands and their help. Nothing heavy is imported here, so that `--help` answers at once."""

import argparse
import os
from collections.abc import Sequence
from difflib import get_close_matches
from functools import partial
from typing import Any, NoReturn

from mocut.cli import options as shared
from mocut.cli.options import Parser, count, examples
from mocut.generating import generate
from mocut.model.errors import InputError, quoted, unknown_name

_EPILOG = """
Each command has its own help, such as: mocut solve --help
Exit status: 0 done, 2 bad input or usage, 3 no plan, 130 interrupted."""

_PLAN = 'a result file, or {"job": ..., "runs": [...]}; - reads standard input'

GENERATOR_OPTIONS = {
    "items": ("N", "different lengths to draw"),
    "stock": ("LENGTH", "the stock length, a whole number"),
    "shortest": ("SHARE", "the shortest item, as a share of the stock"),
    "longest": ("SHARE", "the longest item, as a share of the stock"),
    "mean_quantity": ("N", "mean pieces per item"),
}


class Finished(Exception):
    """The answer to --help or --version."""

    def __init__(self, text: str) -> None:
        self.text = text


class _Parser(Parser):
    """Raises where argparse would print and exit, and takes no abbreviations: --seed is not --seeds."""

    def __init__(self, **settings: Any) -> None:
        layout = partial(argparse.RawDescriptionHelpFormatter, max_help_position=28)
        super().__init__(**settings, allow_abbrev=False, formatter_class=layout)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.removeprefix('argument ')}\nSee: {self.prog} --help")

    def print_help(self, file: object = None) -> NoReturn:
        raise Finished(self.format_help())

    def refuse(self, word: str) -> NoReturn:
        if not word.startswith("-") or word == "-":
            self.error(f"unexpected {quoted(word)}: give one file, an option before each value, and lists as a,b,c")
        nearest = get_close_matches(word.partition("=")[0][:100], self._option_string_actions, n=1, cutoff=0.7)
        self.error(f"unknown option {quoted(word)}" + "".join(f": did you mean {name}?" for name in nearest))


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options of one command, whose name is in `command`."""
    main, commands = _parsers()
    if not arguments:
        raise InputError(f"name a command\n\n{main.format_help().rstrip()}")
    name, *rest = arguments
    if name == "help":
        commands.get(rest[0] if rest else "", main).print_help()
    if name in ("-h", "--help"):
        main.print_help()
    if name == "--version":
        from importlib.metadata import version

        raise Finished(f"mocut {version('mocut')}")
    if name not in commands:
        if name.startswith("-") or os.path.isfile(name):
            main.error(f"a command comes first, as in: mocut solve {'JOB ' * name.startswith('-')}{name} ...")
        raise unknown_name("command", name, commands)
    options, extra = commands[name].parse_known_args(rest)
    if extra:
        commands[name].refuse(next((word for word in extra if word.startswith("--")), extra[0]))
    options.command = name
    return options


def _parsers() -> tuple[_Parser, dict[str, _Parser]]:
    main = _Parser(
        prog="mocut",
        usage="mocut COMMAND [options]",
        description="Plans for cutting bars, rolls and tubes to length, with the trade-off between their objectives.",
        epilog=examples("mocut solve --stock 6000 --kerf 3 --item 1200x14 --item 830x6") + "\n" + _EPILOG,
    )
    main.add_argument("--version", action="store_true", help="show the version and exit")
    listing = main.add_subparsers(title="commands", metavar="COMMAND", prog="mocut", parser_class=_Parser)
    commands = {}
    for build, operands, text in (
        (_solve, "[JOB]", "find the front of plans for a job"),
        (_explore, "[JOB|RESULT.json]", "paste a list, search and choose a plan, in the browser"),
        (_bound, "[JOB]", "give the LP lower bound of a job, alone"),
        (_compare, "[JOB]", "run several methods over several seeds on one job"),
        (_study, "FOLDER --out FOLDER", "compare methods over a folder of jobs, in parallel"),
        (_score, "PLAN", "check a plan made elsewhere, and give all its figures"),
        (_sequence, "PLAN", "find the best order for a plan's patterns"),
        (_report, "RESULT.json", "make a report, a cut list or tables from a saved result or comparison"),
        (_generate, "", "make random jobs in the manner of CUTGEN1"),
    ):
        name = build.__name__.removeprefix("_")
        usage = " ".join(["mocut", name, *operands.split(), "[options]"])
        commands[name] = listing.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.", usage=usage)
        build(commands[name])
    return main, commands


def _solve(parser: Parser) -> None:
    shared.add_job(parser)
    search = shared.add_search(parser)
    text = "hybrid (default), nsga2, paper, exact, lp, ffd, or one that another package registers"
    search.add_argument("--method", default="hybrid", metavar="NAME", help=text)
    text = "go on from the plans of an earlier result, also under other objectives or limits; JOB may then be left out"
    search.add_argument("--start", metavar="RESULT.json", help=text)
    text = "if the stock is too little or too short, cut the greatest length that it allows and list the rest"
    search.add_argument("--partial", action="store_true", default=None, help=text)
    shared.add_seed(search)
    shared.add_threads(search)
    outputs = shared.add_outputs(parser, "json", "report", "cut_list", "store_out")
    shared.add_plan_number(outputs, "to print, to list and to take from the store")
    shared.add_method_parameters(parser)
    parser.epilog = examples(
        "mocut solve --stock 6000 --kerf 3 --item 1200x14 --item 830x6",
        "mocut solve cuts.xlsx --stock 6m@41.5 --report plans.html --cut-list saw.xlsx",
        "mocut solve job.json --objectives trim,patterns --time-limit 10 --json result.json",
    )


def _explore(parser: Parser) -> None:
    parser.add_argument("job", nargs="?", metavar="JOB|RESULT.json", help="a list, a job or a result to start with")
    shared.add_job_options(parser)
    output = shared.add_outputs(parser)
    text = "listen on this port of the loopback address (default: any free one)"
    output.add_argument("--port", type=count(0), default=0, metavar="N", help=text)
    output.add_argument("--no-browser", dest="browser", action="store_false", help="only print the page's address")
    parser.epilog = examples("mocut explore", "mocut explore cuts.xlsx --stock 6000", "mocut explore result.json")


def _bound(parser: Parser) -> None:
    shared.add_job(parser)
    shared.add_time_limit(parser)
    shared.add_outputs(parser, "json")
    parser.epilog = examples("mocut bound cuts.csv --stock 6000 --kerf 3")


def _compare(parser: Parser) -> None:
    shared.add_job(parser)
    search = shared.add_search(parser)
    shared.add_methods(search)
    shared.add_threads(search)
    text = "leave out the runs of method paper over a grid of its weights"
    search.add_argument("--no-sweep", dest="sweep", action="store_false", help=text)
    shared.add_tables(shared.add_outputs(parser, "json", "report"))
    shared.add_method_parameters(parser)
    parser.epilog = examples(
        "mocut compare job.json --methods hybrid,lp --seeds 3 --report comparison.html",
        "mocut compare job.json --methods nsga2,old=nsga2:operators=paper --time-limit 2 --tables tables.tex",
    )


def _study(parser: Parser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="a folder of job files")
    shared.add_job_options(parser)
    search = shared.add_search(parser)
    shared.add_methods(search)
    where = search.add_mutually_exclusive_group()
    where.add_argument("--workers", type=count(1), metavar="N", help="local processes (default: one per core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    text = "where the results, summary.csv and report.html go; a second start does only what is missing there"
    shared.add_outputs(parser).add_argument("--out", required=True, metavar="FOLDER", help=text)
    shared.add_method_parameters(parser)
    parser.epilog = examples("mocut study jobs --out results --methods hybrid,lp --seeds 3 --time-limit 10")


def _score(parser: Parser) -> None:
    _add_plan(parser, "to check")
    shared.add_objectives(parser, "as for solve")
    shared.add_outputs(parser, "json", "report", "cut_list")
    parser.epilog = examples("mocut score plan.json")


def _sequence(parser: Parser) -> None:
    _add_plan(parser, "to reorder")
    search = parser.add_argument_group("the search")
    shared.add_objectives(search, "as for solve")
    shared.add_time_limit(search)
    shared.add_seed(search)
    shared.add_outputs(parser, "json", "report", "cut_list")
    parser.epilog = examples("mocut sequence plan.json --objectives open_stacks --cut-list saw.csv")


def _add_plan(parser: Parser, purpose: str) -> None:
    parser.add_argument("source", metavar="PLAN", help=_PLAN)
    shared.add_plan_number(parser, purpose)


def _report(parser: Parser) -> None:
    parser.add_argument(
        "source", metavar="RESULT.json", help="a result or a comparison, as --json wrote it; - reads standard input"
    )
    parser.add_argument("--material", metavar="NAME", help="of a file with several materials, take only this one")
    outputs = shared.add_outputs(parser, "report", "cut_list")
    shared.add_plan_number(outputs, "to print and to list")
    shared.add_tables(outputs)
    parser.epilog = examples(
        "mocut report result.json --report plans.html",
        "mocut report result.json --plan 2 --cut-list saw.xlsx",
        "mocut report comparison.json --report methods.html --tables tables.tex",
    )


def _generate(parser: Parser) -> None:
    defaults = generate.__kwdefaults__ or {}
    for name, (metavar, text) in GENERATOR_OPTIONS.items():
        text += " (default: %(default)s)"
        parser.add_argument(shared.flag(name), default=defaults[name], metavar=metavar, help=text)
    shared.add_seed(parser)
    text = "make this many jobs, with seeds counting up from --seed; needs --out"
    parser.add_argument("--count", type=count(1), default=1, metavar="N", help=text)
    where = shared.add_outputs(parser).add_mutually_exclusive_group()
    where.add_argument("--json", metavar="PATH", help="write the job here (default: standard output)")
    where.add_argument("--out", metavar="FOLDER", help="write each job to a file of its own in this folder")
    parser.epilog = examples(
        "mocut generate --items 40 --mean-quantity 100 --json job.json", "mocut generate --count 20 --out jobs"
    )
