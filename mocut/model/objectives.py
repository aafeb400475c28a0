"""What a search optimises: figures by name, and the user's own functions of a plan."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.figures import FIGURES
from mocut.model.job import Job
from mocut.model.limits import MAX_OBJECTIVES
from mocut.model.numbers import finite
from mocut.model.plan import Plan

# One number per objective, all minimised. Figures are in the integer form, so comparing them is exact.
Point = tuple[Any, ...]

# An objective of the user's own could be called "surplus" before that was a figure, and then takes its place.
_RESERVED = {*FIGURES, "job", "runs", "tally", "proven", "extra", "shortlist", "fitness", "plan"} - {"surplus"}


@dataclass(frozen=True)
class Objective:
    """An objective of your own.

    Args:
        name: A Python identifier that is not a figure's. Plans give the value under it.
        function: Takes a Plan and gives a finite number, in a unit of your choice.
        maximise: Whether more is better.
    """

    name: str
    function: Callable[[Plan], Any]
    maximise: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.isidentifier():
            raise InputError(f"an objective's name must be one word, such as 'knife_moves', not {quoted(self.name)}")
        if self.name in _RESERVED or hasattr(Plan, self.name):
            raise InputError(f"'{self.name}' already means something in a plan: give your objective another name")
        if not callable(self.function):
            raise InputError(f"objective '{self.name}' needs a function of a plan, not {quoted(self.function)}")

    def value(self, plan: Plan) -> float:
        """The function's result for a plan, checked to be a finite number.

        Args:
            plan: The plan to measure.
        """
        value = self.function(plan)
        if isinstance(value, str | bytes) or (number := finite(value)) is None:
            raise InputError(f"objective '{self.name}' must give a finite number, not {quoted(value)}")
        return number


ObjectiveChoice = str | Objective | Iterable[str | Objective] | None


class Objectives:
    """A checked choice of one to five objectives. A string may list several, with commas between."""

    def __init__(self, job: Job, choice: ObjectiveChoice = None) -> None:
        if choice is None:
            choice = ("cost" if job.priced else "trim", "open_items", "last_trim")
        elif isinstance(choice, str):
            choice = [name.strip() for name in choice.split(",") if name.strip()]
        chosen = list(choice) if isinstance(choice, Iterable) else [choice]
        for entry in chosen:
            if not isinstance(entry, Objective) and not (isinstance(entry, str) and entry in FIGURES):
                raise unknown_name("objective", entry, FIGURES)
        self.own = {entry.name: entry for entry in chosen if isinstance(entry, Objective)}
        self.names = tuple(entry if isinstance(entry, str) else entry.name for entry in chosen)
        if not 1 <= len(chosen) <= MAX_OBJECTIVES:
            raise InputError(f"choose from 1 to {MAX_OBJECTIVES} objectives, not {len(chosen)}")
        if twice := [name for name in self.names if self.names.count(name) > 1]:
            raise InputError(f"objective '{twice[0]}' is given twice")
        self._token = object()  # unlike the functions, it can be pickled with a plan
        self.maximised = frozenset(name for name in self.names if (self.own.get(name) or FIGURES[name]).maximise)

    def __contains__(self, name: str) -> bool:
        return name in self.names

    @property
    def material(self) -> str:
        """Which of "trim", "cost" and "bars" prices a bar for the search: the first one chosen."""
        return next((name for name in self.names if name in ("trim", "cost", "bars")), "trim")

    def measured(self, plan: Plan) -> Plan:
        """The plan with the user's own objectives attached. Values from an earlier search are measured anew."""
        if not self.own or vars(plan).get("_measured_for") is self._token:
            return plan
        twin = plan.marked(extra={name: own.value(plan) for name, own in self.own.items()})
        vars(twin)["_measured_for"] = self._token
        return twin

    def point(self, plan: Plan) -> Point:
        """Where a plan lies in objective space."""
        return point(self.measured(plan), self.names, self.maximised)


def point(plan: Plan, names: Iterable[str], maximised: frozenset[str]) -> Point:
    """A plan's figures under these names, with the maximised ones negated."""
    return tuple(
        (plan.extra[name] if name in plan.extra else getattr(plan.tally, name)) * (-1 if name in maximised else 1)
        for name in names
    )


def covers(a: Point, b: Point) -> bool:
    """Whether `a` is at least as good as `b` in every objective."""
    return all(x <= y for x, y in zip(a, b, strict=True))
