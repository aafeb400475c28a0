"""What is compiled into a kernel. numba's cache sees no edit outside the kernel's own file."""

import hashlib
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any, NamedTuple


class Fingerprint(NamedTuple):
    """A digest of a kernel's code, its helpers' and the constants that they read, and the bytes of all that code."""

    digest: str
    size: int


def fingerprint(function: Callable[..., Any]) -> Fingerprint:
    """It is the same in every process."""
    digest, size, functions = hashlib.sha256(), 0, [function]
    for each in functions:
        for code in _nested(each.__code__):
            constants = [value for value in code.co_consts if not isinstance(value, CodeType)]
            digest.update(repr((code.co_code, constants, code.co_names)).encode())
            size += len(code.co_code)
            for name in code.co_names:
                value = each.__globals__.get(name)
                if isinstance(value, int | float | tuple):
                    digest.update(repr(value).encode())
                elif fields := getattr(value, "_fields", None):
                    digest.update(repr(fields).encode())
                elif (helper := getattr(value, "py_func", None)) and helper not in functions:
                    functions.append(helper)
    return Fingerprint(digest.hexdigest()[:12], size)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType):
            yield from _nested(value)
