"""The bytes of a file, within the size limit, and errors that say where they arose."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from mocut.io.atomic import FilePath, path_name
from mocut.model.errors import InputError
from mocut.model.limits import MAX_FILE_BYTES

SIZE_LIMIT = f"the limit is {MAX_FILE_BYTES // 2**20} MB"


class Content(NamedTuple):
    """Pasted text or uploaded bytes, in place of a file. Messages call it by `name`."""

    name: str
    data: bytes | str


Source = FilePath | Content


@contextmanager
def at(place: str | None) -> Iterator[None]:
    """Put a place in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        if place:
            error.args = (f"{place}: {error}",)
        raise


def source_name(path: Source) -> str:
    """How messages name an input."""
    return "standard input" if path == "-" else path_name(path.name if isinstance(path, Content) else path)


def read_bytes(path: Source) -> bytes:
    """All of a file, or of standard input for "-"."""
    try:
        if isinstance(path, Content) or path == "-":
            given = path.data if isinstance(path, Content) else _standard_input()
            data = given.encode() if isinstance(given, str) else given
            size = len(data)
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                data = file.read(MAX_FILE_BYTES + 1) if size <= MAX_FILE_BYTES else b""
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if max(size, len(data)) > MAX_FILE_BYTES:
        raise InputError(f"the file is too large: {SIZE_LIMIT}")
    return data


def _standard_input() -> bytes | str:
    return getattr(sys.stdin, "buffer", sys.stdin).read(MAX_FILE_BYTES + 1) if sys.stdin else b""
