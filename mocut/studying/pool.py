"""A pool of local processes in which a worker's death costs one task only.

loky's pool and the standard library's lose every running task when one worker dies, and Pebble's runs the caller's
script again in each worker. These workers are fresh interpreters that read tasks from a pipe.
"""

import os
import pickle
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import BinaryIO, cast

import cloudpickle

from mocut.runtime.processes import pipes, started
from mocut.studying.tasks import Finish, Outcome, Task, perform

# Waiting without a timeout would not see Ctrl-C on Windows.
_POLL_SECONDS = 0.2


def run_in_pool(tasks: Sequence[Task], finish: Finish, workers: int) -> None:
    """Call `finish` in this thread for each task as it ends."""
    waiting: SimpleQueue[Task] = SimpleQueue()
    ended: SimpleQueue[tuple[Task, Outcome]] = SimpleQueue()
    for task in tasks:
        waiting.put(task)
    pool = [_Worker(waiting, ended, alone=workers == 1) for _ in range(min(workers, len(tasks)))]
    try:
        for worker in pool:
            worker.start()
        for _ in tasks:
            finish(*_next(ended))
    finally:
        for worker in pool:
            worker.stop()


def _next(ended: SimpleQueue[tuple[Task, Outcome]]) -> tuple[Task, Outcome]:
    while True:
        with suppress(Empty):
            return ended.get(timeout=_POLL_SECONDS)


class _Worker(threading.Thread):
    """Feeds one process, and starts another when that one dies."""

    def __init__(self, waiting: SimpleQueue[Task], ended: SimpleQueue[tuple[Task, Outcome]], alone: bool) -> None:
        super().__init__(daemon=True)
        self._waiting, self._ended, self._alone = waiting, ended, alone
        self._process: subprocess.Popen[bytes] | None = None
        self._stopping = False
        self._guard = threading.Lock()

    def run(self) -> None:
        with suppress(Empty):
            while not self._stopping:
                task = self._waiting.get_nowait()
                try:
                    outcome = self._perform(task)
                except Exception as error:
                    outcome = task.broke(error)
                self._ended.put((task, outcome))
        self._retire()

    def stop(self) -> None:
        with self._guard:
            self._stopping = True
            if self._process:
                self._process.kill()
        if self.is_alive():
            self.join()

    def _perform(self, task: Task) -> Outcome:
        # cloudpickle carries the user's own objectives. The outer pickle leaves unpacking them to the main thread.
        message = pickle.dumps((cloudpickle.dumps(task), self._alone))
        with self._guard:
            if self._stopping:
                return task.died("the study was stopped")
            process = self._process = self._process or started(serve_tasks)
        try:
            requests = cast(BinaryIO, process.stdin)
            requests.write(message)
            requests.flush()
            return pickle.load(cast(BinaryIO, process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            return task.died(_cause_of_death(self._retire()))

    def _retire(self) -> int:
        """End the process, and give its exit status."""
        if (process := self._process) is None:
            return 0
        # Leaving the block closes the pipes, at which a worker exits, and waits for it.
        with suppress(OSError), process:
            pass
        self._process = None
        return process.wait()


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"its process exited with status {status}"
    hint = ", as happens when memory runs out" * (-status == signal.SIGKILL)
    return f"its process was ended by signal {-status}{hint}"


def serve_tasks() -> None:
    """The life of a worker: answer tasks until the study closes the pipe, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, answers = pipes()
    inbox: SimpleQueue[tuple[bytes, bool]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    while True:
        packed, alone = inbox.get()
        pickle.dump(perform(pickle.loads(packed), alone), answers)
        answers.flush()


def _listen(requests: BinaryIO, inbox: SimpleQueue[tuple[bytes, bool]]) -> None:
    """Keeps reading during a run, so that a worker never outlives its study."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(requests))
    os._exit(0)
