"""Compiling kernels with numba: lazily, cached on disk, announced, and off the search's clock."""

import logging
import re
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cached_property, partial, update_wrapper
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from mocut.runtime.fingerprints import Fingerprint, fingerprint
from mocut.runtime.processes import cores

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Records = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Without `_nrt`, compiled code cannot allocate arrays. That spares it numba's reference counting, which can take a
# third of a search's time.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def _spare_blas_probe() -> None:
    """numba imports scipy.linalg only to see whether it is there, which takes an eighth of a small job's time."""
    blas, prober = "scipy.linalg.cython_blas", "numba.np.arraymath"
    if blas not in sys.modules and prober not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            with suppress(ImportError):
                vars(import_module(prober))["_HAVE_BLAS"] = find_spec("scipy") is not None
        finally:
            del sys.modules[blas]


_spare_blas_probe()


class _Stopwatch:
    """The seconds so far, and when the current stretch began. They are one value, since other threads read it."""

    reading: tuple[float, float | None] = (0.0, None)

    @contextmanager
    def running(self) -> Iterator[None]:
        self.reading = self.seconds, time.perf_counter()
        try:
            yield
        finally:
            self.reading = self.seconds, None

    @property
    def seconds(self) -> float:
        total, since = self.reading
        return total if since is None else total + time.perf_counter() - since


class _NotCachedError(Exception):
    pass


class _Refusal(event.Listener):
    """Stops numba as it starts to compile one function. Loading from the cache does not wake it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def on_start(self, compiling: Any) -> None:
        if compiling.data["dispatcher"].py_func is self._function:
            raise _NotCachedError

    def on_end(self, _: object) -> None:
        pass


class Kernel:
    """A function that is loaded from the cache, or compiled, when it is first called."""

    def __init__(self, function: Callable[..., Any], signature: str | Callable[[], tuple[object, ...]]) -> None:
        update_wrapper(self, function)
        self.name = function.__module__, function.__name__
        self._function, self._signature = function, signature
        self.loaded: Callable[..., Any] | None = None

    def __call__(self, *arguments: object) -> Any:
        if self.loaded is None:
            _load(self)
        return self.loaded(*arguments)  # type: ignore[misc]

    def __reduce__(self) -> str:
        return self.name[1]  # copied and pickled by name, like any function

    @cached_property
    def fingerprint(self) -> Fingerprint:
        return fingerprint(self._function)

    def from_cache(self) -> bool:
        """Load it if that takes no compiling, and say whether it is loaded."""
        with suppress(_NotCachedError), event.install_listener("numba:compile", _Refusal(self._function)):
            self.compile()
        return self.loaded is not None

    def compile(self) -> None:
        """Load it by any means, in this process."""
        if self.loaded is None:
            given = self._signature
            types = f"({given},)" if isinstance(given, str) else tuple(map(numba.typeof, given()))
            # numba files its cache under this name.
            self._function.__qualname__ = f"{self._function.__name__}_{self.fingerprint.digest}"
            try:
                self.loaded = numba.njit(types, cache=True, **_OPTIONS)(self._function)  # type: ignore[call-overload]
            except (RuntimeError, OSError, AttributeError, ImportError):
                # No folder can hold the cache, or the one there names a class that has since been renamed.
                self.loaded = numba.njit(types, **_OPTIONS)(self._function)  # type: ignore[call-overload]

    def can_be_cached(self) -> bool:
        """Whether there is a folder for it, through which another process could hand it over."""
        with suppress(RuntimeError, OSError):
            return bool(numba.njit(cache=True)(self._function))
        return False


class _Expectation(NamedTuple):
    kernels: Callable[[], list[Kernel]]
    cores: int
    cancelled: Callable[[], bool]


_declared: list[Kernel] = []
_expectations: list[_Expectation] = []
_loading, _lock, _announced = _Stopwatch(), threading.Lock(), threading.Event()


def loading_seconds() -> float:
    """Seconds that this process has spent compiling kernels, or loading them from the cache."""
    return _loading.seconds


def inner(function: Function) -> Function:
    """A compiled helper for kernels to call. It may be in any file."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))  # type: ignore[call-overload]


def kernel(signature: str | Callable[[], tuple[object, ...]]) -> Callable[[Function], Function]:
    """A compiled function for Python to call, without the GIL. Python must allocate its arrays.

    `signature` lists the argument types, or gives sample arguments where they are records or named tuples. With one
    fixed signature, an array of the wrong type is an error and never a second compilation.
    """

    def decorate(function: Function) -> Function:
        _declared.append(Kernel(function, signature))
        return cast(Function, _declared[-1])

    return decorate


def kernels_in(modules: Iterable[str]) -> list[Kernel]:
    """The kernels of these of mocut's modules and packages. It imports only the modules that declare one."""
    root, found = Path(__file__).parents[2], set()
    for module in modules:
        place = root.joinpath(*module.split("."))
        for path in sorted(place.rglob("*.py")) or [place.with_suffix(".py")]:
            with suppress(OSError):
                if re.search(r"^@kernel\(", path.read_text(encoding="utf-8"), re.MULTILINE):
                    found.add(import_module(".".join(path.relative_to(root).with_suffix("").parts)).__name__)
    return [each for each in _declared if each.name[0] in found]


def expecting(
    modules: Iterable[str], threads: int | None = None, cancelled: Callable[[], bool] = lambda: False
) -> AbstractContextManager[None]:
    """Name the modules whose kernels a block is likely to call. If it must compile any, all are compiled side by side.

    It is only a hint: with a full cache nothing is loaded ahead, and a kernel not named is compiled when called.
    """
    return _expecting(_Expectation(partial(kernels_in, tuple(modules)), min(cores(), threads or cores()), cancelled))


@contextmanager
def _expecting(expectation: _Expectation) -> Iterator[None]:
    _expectations.append(expectation)
    try:
        yield
    finally:
        _expectations.remove(expectation)


def load_kernels() -> None:
    """Load or compile every kernel imported so far, so that no later job meets the compiler."""
    with _expecting(_Expectation(_declared.copy, cores(), lambda: False)):
        for each in _declared:
            _load(each)


def load_cached_kernels() -> None:
    """Load the kernels imported so far that need no compiling, so that the first of many runs is like the rest."""
    with _lock, _loading.running():
        for each in _declared:
            each.from_cache()


def _load(needed: Kernel) -> None:
    with _lock, _loading.running():
        if needed.from_cache():
            return
        if not _announced.is_set():
            _announced.set()
            notice = "compiling the search for this machine, which happens once and takes under a minute"
            logging.getLogger("mocut").warning(notice)
        for expected in _expectations[-1:]:
            if expected.cores > 1 and not expected.cancelled() and needed.can_be_cached():
                _compile_side_by_side(needed, expected)
        needed.compile()


def _compile_side_by_side(needed: Kernel, expected: _Expectation) -> None:
    from mocut.runtime.compile_helpers import helpers, taken

    missing = {each.name: each for each in expected.kernels() if each is not needed and not each.from_cache()}
    # The largest go first, so that all cores end at about the same time.
    waiting = deque(sorted(missing, key=lambda name: -missing[name].fingerprint.size))
    with helpers(waiting, expected.cores - 1, expected.cancelled):
        needed.compile()
        for name in taken(waiting):
            if not expected.cancelled():
                missing[name].compile()


def ints(values: Any) -> Ints:
    """A fresh array of the one integer type that kernels take."""
    return np.array(values, dtype=np.int64)


class _PlainRecord(np.record):  # type: ignore[misc]
    """For debugging with NUMBA_DISABLE_JIT. A field called `size` or `item` goes before numpy's own attribute."""

    def __getattribute__(self, name: str) -> Any:
        return self[name] if name != "dtype" and name in self.dtype.names else super().__getattribute__(name)  # type: ignore


def record_type(wholes: str = "", floats: str = "") -> np.dtype[Any]:
    """A type with these names as its fields. A kernel reads them as attributes, and passes a record by reference."""
    fields = [(name, np.int64) for name in wholes.split()] + [(name, np.float64) for name in floats.split()]
    return np.dtype((_PlainRecord if numba.config.DISABLE_JIT else np.void, fields))  # type: ignore


def new_record(fields: np.dtype[Any], **values: Any) -> Any:
    """One record of a `record_type`. The fields not given are 0."""
    record = np.zeros(1, fields)[0]
    for name, value in values.items():
        record[name] = value
    return record
