"""One run of a study, as it travels to a worker and back. It needs no file at the other end."""

from collections.abc import Callable
from dataclasses import dataclass

from mocut.comparing.entrants import Entrant, parameter_names
from mocut.comparing.protocol import Protocol, failure
from mocut.io import result_json
from mocut.model.comparison import Failure
from mocut.model.job import Job
from mocut.runtime.compiled import load_cached_kernels

# A result as JSON text, or why there is none.
Outcome = str | Failure


@dataclass(frozen=True)
class Task:
    """One method, by its label, with one seed on the job called `name`."""

    name: str
    job: Job
    method: str
    seed: int
    protocol: Protocol

    @property
    def entrant(self) -> Entrant:
        return self.protocol.entrants[self.method]

    def died(self, how: str) -> Failure:
        return Failure(self.name, self.method, self.seed, "worker died", how)

    def broke(self, error: Exception) -> Failure:
        """A failure of the machinery, which says nothing about the method."""
        return Failure(self.name, self.method, self.seed, "error", f"{type(error).__name__}: {error}")


Finish = Callable[[Task, Outcome], None]


def perform(task: Task, alone: bool) -> Outcome:
    """Run a task. Unless it is `alone` on its machine, a method that can use threads keeps to one."""
    try:
        threaded = "threads" in parameter_names(task.entrant.method) and "threads" not in task.entrant.parameters
        # Or the first run of each worker would pay for the loading.
        load_cached_kernels()
    except Exception as error:
        return task.broke(error)
    limit = {"threads": 1} if threaded and not alone else {}
    try:
        return result_json(task.protocol.run(task.job, task.method, task.seed, **limit))
    except Exception as error:
        return failure(task.name, task.method, task.seed, error)
