"""The file of each run, stamped with its settings, so that a second start knows what is done."""

import hashlib
import inspect
import json
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path

from mocut.io import job_json, result_from_json, write_result
from mocut.io.atomic import write_text
from mocut.model.comparison import Failure
from mocut.model.errors import InputError
from mocut.model.objectives import Objective
from mocut.model.result import Result
from mocut.studying.tasks import Outcome, Task

_STAMP = "study_settings"
_LONGEST_NAME = 80

# The same run would end the same way again. A crash or a death may be chance, so those runs are tried anew.
_LASTING = ("refused", "no plan")


class RunStore:
    """A run that gave a plan is a result file, `JOB/METHOD-SEED.json`. One that gave none ends in `.failed`."""

    def __init__(self, folder: Path, jobs: Iterable[str], methods: Iterable[str]) -> None:
        self._folder = folder
        self._jobs, self._methods = _file_names(jobs), _file_names(methods)
        self._version = version("mocut")
        self._contents: dict[str, str] = {}
        self._passing: dict[Path, Failure] = {}

    def save(self, task: Task, outcome: Outcome) -> None:
        """Replace whatever the run left before."""
        path = self._path(task)
        failed = path.with_suffix(".failed")
        make_folder(path.parent)
        if isinstance(outcome, str):
            try:
                result = result_from_json(outcome)
            except InputError as error:
                outcome = task.broke(error)
            else:
                write_result(replace(result, statistics={**result.statistics, _STAMP: self._stamp(task)}), path)
                failed.unlink(missing_ok=True)
                return
        write_text(failed, json.dumps({**asdict(outcome), _STAMP: self._stamp(task)}) + "\n")
        path.unlink(missing_ok=True)
        self._passing[path] = outcome

    def load(self, task: Task) -> Result | Failure | None:
        """What the run gave. None when its file is missing, damaged or from other settings."""
        path = self._path(task)
        with suppress(OSError, ValueError):
            result = result_from_json(path.read_text(encoding="utf-8"))
            if result.statistics.get(_STAMP) == self._stamp(task):
                return result
        with suppress(OSError, ValueError, TypeError, KeyError):
            record = json.loads(path.with_suffix(".failed").read_bytes())
            if record[_STAMP] == self._stamp(task) and record["kind"] in _LASTING:
                return Failure(task.name, task.method, task.seed, record["kind"], str(record["message"]))
        return self._passing.get(path)

    def _path(self, task: Task) -> Path:
        return self._folder / self._jobs[task.name] / f"{self._methods[task.method]}-{task.seed}.json"

    def _stamp(self, task: Task) -> str:
        """A digest of all that decides a run's plans. The number of threads does not."""
        if task.name not in self._contents:
            self._contents[task.name] = _digest(job_json(task.job))
        protocol = task.protocol
        parameters = {key: value for key, value in task.entrant.parameters.items() if key != "threads"}
        limits = (protocol.evaluations, protocol.time_limit)
        settings = (
            self._version,
            self._contents[task.name],
            task.entrant.method,
            task.seed,
            protocol.objectives,
            limits,
        )
        return _digest(json.dumps([settings, parameters], sort_keys=True, default=_described))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def _described(value: object) -> object:
    """What stands for a function in a stamp: its source, which unlike its address is the same at the next start."""
    if isinstance(value, Objective):
        return [value.name, value.maximise, value.function]
    if not callable(value):
        return str(value)
    try:
        return inspect.getsource(value)
    except (OSError, TypeError):
        return getattr(value, "__qualname__", type(value).__qualname__)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:32]


def _file_names(names: Iterable[str]) -> dict[str, str]:
    """A file name for each name: itself where that is safe, and distinct even on a disk that ignores case."""
    plain = {name: re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII).strip(".")[:_LONGEST_NAME] for name in names}
    uses = Counter(stem.lower() for stem in plain.values())
    return {
        name: stem if stem and stem == name and uses[stem.lower()] == 1 else f"{stem}-{_digest(name)[:8]}"
        for name, stem in plain.items()
    }
