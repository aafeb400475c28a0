"""What the commands that end in results have in common."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from mocut.cli.console import Console
from mocut.cli.views import View
from mocut.display.summary import counted, plan_text
from mocut.model.errors import MocutError
from mocut.model.job import Job
from mocut.model.plan import Plan
from mocut.model.result import Result

if TYPE_CHECKING:
    from mocut.method import Progress

Subject = TypeVar("Subject", Job, Plan)
Answer = TypeVar("Answer")


def for_each(subjects: Sequence[Subject], work: Callable[[Subject], Answer], console: Console) -> list[Answer]:
    """The answers for the materials that have one. A failure costs only its own, and Ctrl-C only those to come."""
    answers = []
    ended = 0
    with suppress(KeyboardInterrupt):
        while ended < len(subjects) and not console.interrupted():
            name = _name(subjects[ended], ended) if len(subjects) > 1 else None
            try:
                with console.progress(f"{name} ({ended + 1} of {len(subjects)}): " if name else ""):
                    answers.append(work(subjects[ended]))
            except MocutError as error:
                console.fail(error, about=name)
            ended += 1
    if 0 < ended < len(subjects):
        console.warn(f"{counted(len(subjects) - ended, 'material')} left out, from {_name(subjects[ended], ended)} on")
    return answers


def _name(subject: Job | Plan, index: int) -> str:
    return (subject if isinstance(subject, Job) else subject.job).name or f"job {index + 1}"


def search_progress(console: Console) -> Callable[["Progress"], None]:
    """A `progress` callback for a search."""

    def tell(progress: "Progress") -> None:
        console.status = counted(progress.evaluations, "evaluation")
        if progress.plans:
            first = progress.plans[0]
            best = f"{counted(first.bars, 'bar')} with {first.open_items:,} open"
            console.status += f", {counted(len(progress.plans), 'plan')}, the first {best}"

    return tell


def show_results(results: Sequence[Result], chosen: int | str, console: Console, whole: bool) -> None:
    """Each result's front, and its `chosen` plan if it has one."""
    view = View(console.width, whole)
    for index, result in enumerate(results if console.tables else ()):
        console.show([*[""] * bool(index), *view.job(result.job), *view.search(result), "", *view.front(result)])
        if (number := plan_number(result, chosen)) < len(result.plans):
            console.show(plan_lines(view, result, result.plans[number], f"Plan {number}"))


def plan_number(result: Result, chosen: int | str) -> int:
    """The index in a result that `--plan` names."""
    return result.balanced if isinstance(chosen, str) else chosen


def plan_lines(view: View, result: Result, plan: Plan, name: str) -> Iterator[str]:
    """A plan under a heading."""
    yield ""
    yield from view.paragraph(f"{name}: {plan_text(result, plan)}")
    yield from view.plan(plan)
