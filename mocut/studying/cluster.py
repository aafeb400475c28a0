"""Running a study's tasks on a Dask cluster."""

import logging
from collections.abc import Sequence
from concurrent.futures import CancelledError
from typing import Any

from mocut.model.errors import InputError, quoted
from mocut.studying.tasks import Finish, Task, perform

_CONNECT_SECONDS = 10

_log = logging.getLogger("mocut")


def run_on_cluster(tasks: Sequence[Task], finish: Finish, scheduler: str) -> None:
    """Call `finish` in this thread for each task as it ends, for as long as the scheduler lasts."""
    with _connect(scheduler) as client:
        if not client.nthreads():
            _log.warning("the Dask cluster has no workers yet: waiting for them")
        # Dask blames a worker's death on every task that it held. Run alone, the innocent ones get through.
        try:
            for task in _run_tasks(client, tasks, finish):
                if _run_tasks(client, [task], finish):
                    finish(task, task.died("every Dask worker that ran it died"))
        except CancelledError:
            _log.warning("the Dask scheduler at %s has gone, or has cancelled the runs", scheduler)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a study on a scheduler needs Dask: pip install 'mocut[dask]'") from None
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"the scheduler must be an address, such as tcp://host:8786, not {quoted(scheduler)}")
    try:
        return Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(scheduler)}: {error}") from None


def _run_tasks(client: Any, tasks: Sequence[Task], finish: Finish) -> list[Task]:
    """Finish the tasks, but for those whose workers died, which are returned."""
    from distributed import KilledWorker, as_completed

    futures = {client.submit(perform, task, False, pure=False): task for task in tasks}
    suspects = []
    for future in as_completed(list(futures), loop=client.loop):
        task = futures.pop(future)
        try:
            outcome = future.result()
        except KilledWorker:
            suspects.append(task)
            continue
        except CancelledError:
            raise
        except Exception as error:
            outcome = task.broke(error)
        finally:
            future.release()
        finish(task, outcome)
    return suspects
