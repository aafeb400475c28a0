"""Compiling kernels with numba: lazily, cached on disk, announced, and off the search's clock."""

import hashlib
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from importlib import import_module
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_log = logging.getLogger("mocut")
_loaders: list[Callable[[], object]] = []


def _skip_blas_probe() -> None:
    """numba imports scipy.linalg only to pick a faster np.convolve, which takes an eighth of a small job's time."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            with suppress(ImportError):
                import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]


_skip_blas_probe()


class _Notice(event.Listener):
    """Tells the user once that numba is compiling. Loading from the cache does not wake it."""

    given = False

    def on_start(self, _: object) -> None:
        if not self.given:
            self.given = True
            _log.warning("compiling the search for this machine, which happens once and takes under a minute")

    def on_end(self, _: object) -> None:
        pass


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


_notice, _loading = _Notice(), _Stopwatch()
_lock = threading.Lock()


def loading_seconds() -> float:
    """Seconds that this process has spent compiling kernels, or loading them from the cache."""
    return _loading.seconds


def has_compiled() -> bool:
    """Whether this process has met a kernel that was not in the cache."""
    return _notice.given


def inner(function: Function) -> Function:
    """A compiled helper for kernels to call.

    It cannot allocate arrays. That spares it numba's reference counting, which can take a third of a search's time.
    """
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(nogil=True, error_model="numpy", **options)(function))


def kernel(signature: str | Callable[[], tuple[object, ...]]) -> Callable[[Function], Function]:
    """A compiled function for Python to call, without the GIL.

    `signature` lists the argument types, or gives sample arguments where they are records or named tuples. With one
    fixed signature, an array of the wrong type is an error and never a second compilation.
    """

    def decorate(function: Function) -> Function:
        compiled: list[Callable[..., Any]] = []

        def load() -> Callable[..., Any]:
            with _lock:
                if not compiled:
                    types = f"({signature},)" if isinstance(signature, str) else tuple(map(numba.typeof, signature()))
                    compiled.append(_compile(function, types))
            return compiled[0]

        @wraps(function)
        def call(*arguments: object) -> Any:
            return (compiled[0] if compiled else load())(*arguments)

        _loaders.append(load)
        return cast(Function, call)

    return decorate


def load_kernels() -> None:
    """Load or compile every kernel imported so far, so that no later job meets the compiler."""
    for load in _loaders:
        load()


def _compile(function: Callable[..., Any], signature: object) -> Callable[..., Any]:
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    # numba's cache sees no edits outside the kernel's own file, but it files its entries under this name.
    function.__qualname__ = f"{function.__name__}_{_fingerprint(function)}"
    with _loading.running(), event.install_listener("numba:compile", _notice):
        try:
            return numba.njit(signature, cache=True, **options)(function)
        except (RuntimeError, OSError):
            # Neither the install folder nor the home folder can hold the cache.
            return numba.njit(signature, **options)(function)


def _fingerprint(function: Callable[..., Any]) -> str:
    """A digest of all that is compiled into a kernel: its code, its helpers' and the constants that they read."""
    digest, waiting, seen = hashlib.sha256(), [function], {function}
    for each in waiting:
        code = each.__code__
        digest.update(repr((code.co_code, code.co_consts, code.co_names)).encode())
        for name in code.co_names:
            value = each.__globals__.get(name)
            if isinstance(value, int | float | tuple):
                digest.update(repr(value).encode())
            elif (helper := getattr(value, "py_func", None)) and helper not in seen:
                seen.add(helper)
                waiting.append(helper)
    return digest.hexdigest()[:12]


def ints(values: Any) -> Ints:
    """A fresh array of the one integer type that kernels take."""
    return np.array(values, dtype=np.int64)
