"""Trying hints, so that only those which read the file are offered."""

import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from mocut.io.roles import as_list, with_columns
from mocut.io.telling import Hint, NoStockError, Remark, UnsettledError
from mocut.model.errors import InputError, quoted
from mocut.model.job import Job

Options = Mapping[str, Any]

_MOST_TRIALS = 24
_MOST_OFFERED = 4
# A reading whose longest piece is this many times shorter than the stock has taken something else for a length.
_MOST_PIECES_PER_BAR = 500
_MOST_KERFS_PER_BAR = 20


class Trials:
    """Reads a file again with other options. `read` takes all the keywords."""

    def __init__(self, read: Callable[[Options], list[Job]], options: Options) -> None:
        self._read, self._options = read, options
        self._left = _MOST_TRIALS
        self._obstacles: list[str] = []

    def sentence(self, remark: Remark) -> str:
        """A remark, with its hint if that works."""
        if remark.hint is None or not self._left:
            return remark.text
        self._left -= 1
        try:
            jobs = self._read(_merged_options(self._options, remark.hint.options))
        except InputError:
            return remark.text
        return f"{remark.text}: {_flags(remark.hint.options)} {remark.hint.text}" if _is_likely(jobs) else remark.text

    def settled(self, error: UnsettledError) -> tuple[InputError, list[Hint]]:
        """The error with the ways out that work, and those as whole keywords."""
        found = list(self._working(error, {}, ()))
        offered = ([hint for hint, likely in found if likely] or [hint for hint, _ in found] * (not error.otherwise))[
            :_MOST_OFFERED
        ]
        if offered:
            advice = ": give " + "; or ".join(f"{_flags(hint.options)} {hint.text}".strip() for hint in offered)
        else:
            advice = "".join(f". {text}" for text in (error.otherwise, *self._obstacles[:1]) if text)
        choices = [
            Hint({key: _merged_options(self._options, hint.options)[key] for key in hint.options}, hint.text)
            for hint in offered
        ]
        return InputError(f"{error}{advice}"), choices

    def _working(self, error: UnsettledError, before: Options, texts: tuple[str, ...]) -> Iterator[tuple[Hint, bool]]:
        """Each hint that reads the file, with whatever else it then takes, and whether the jobs look right."""
        for hint in error.hints:
            options, said = _merged_options(before, hint.options), (*texts, *filter(None, [hint.text]))
            if options == before or not self._left:
                continue
            self._left -= 1
            try:
                jobs = self._read(_merged_options(self._options, options))
            except UnsettledError as further:
                if str(further) != str(error):
                    yield from self._working(further, options, said)
            except NoStockError:
                yield Hint(options, " and ".join(said) + " (the stock is missing too)"), True
            except InputError as obstacle:
                self._obstacles.append(f"Besides, {obstacle}")
            else:
                yield Hint(options, f"{' and '.join(said)} ({_first_item_text(jobs[0])})".strip()), _is_likely(jobs)


def _merged_options(options: Options, more: Options) -> dict[str, Any]:
    columns = {"columns": with_columns(options.get("columns"), more["columns"])} if "columns" in more else {}
    return {**options, **more, **columns}


def _flags(options: Options) -> str:
    """Keywords as they are typed on the command line."""
    words = []
    for key, value in options.items():
        if key == "columns":
            words += [f"--column {role}={_typed(name)}" for role, names in value.items() for name in as_list(names)]
        else:
            words.append(f"--{key.replace('_', '-')}" + f" {_typed(value)}" * (value is not True))
    return " ".join(words)


def _typed(value: object) -> str:
    return shlex.quote(str(value)) if str(value).isprintable() else quoted(value)


def _first_item_text(job: Job) -> str:
    item = job.items[0]
    unit = f" {job.unit}" if job.unit and job.unit.isprintable() and job.notation != "feet" else ""
    label = f" {quoted(item.label, 20)}" if item.label else ""
    return f"the first item{label} is then {item.quantity:,} x {job.length_text(item.length)}{unit}"


def _is_likely(jobs: list[Job]) -> bool:
    """Whether most pieces fit their stock, and neither they nor the kerf are out of all proportion to it."""
    bars = [max(stock.length for stock in job.stock) for job in jobs]
    shares = [item.length / bar for job, bar in zip(jobs, bars, strict=True) for item in job.items]
    return (
        2 * sum(share <= 1 for share in shares) > len(shares)
        and _MOST_PIECES_PER_BAR * max(shares) >= 1
        and _MOST_KERFS_PER_BAR * jobs[0].kerf <= max(bars)
    )
