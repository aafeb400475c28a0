"""Writing files so that a failure leaves the old one whole."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mocut.model.errors import InputError, quoted

FilePath = str | os.PathLike[str]

_STANDARD_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


def path_name(path: FilePath) -> str:
    """A path made safe for a message."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {quoted(path)}")
    name = os.fspath(path)
    return name if name and name.isprintable() else quoted(name, 200)


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8 text, with its line ends as they are. See `write_bytes`."""
    write_bytes(path, text.encode())


def write_bytes(path: FilePath, data: bytes) -> None:
    """Replace a file in one step, keeping its mode and any symbolic link to it.

    "-" is standard output. Pipes and devices cannot be replaced, and are written to directly.
    """
    _check_writable(path)
    try:
        if (descriptor := _descriptor(path)) is not None:
            _write_stream(descriptor, data)
        elif _is_special(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from None


def check_outputs(outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None] = ()) -> None:
    """Refuse outputs that cannot be written, or that would overwrite an input or each other. None is skipped."""
    taken = {_file_identity(path): "an input" for path in inputs if path is not None and path != "-"}
    for path in outputs:
        if path is None:
            continue
        _check_writable(path)
        if _descriptor(path) is not None or _is_special(path):
            continue
        if (identity := _file_identity(path)) in taken:
            raise InputError(f"cannot write {path_name(path)}: that would overwrite {taken[identity]}")
        taken[identity] = "another output"
        # Only a trial shows a read-only disk or a missing right.
        try:
            trial = _temporary(Path(os.path.realpath(path)))
            trial.touch(exist_ok=False)
            trial.unlink()
        except OSError as error:
            raise _unwritable(path, error) from None


def _check_writable(path: FilePath) -> None:
    name = path_name(path)
    if _descriptor(path) is not None:
        return
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if not os.path.basename(path):
            raise InputError(f"cannot write {name}: it needs a file name") from None
        if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
            raise InputError(f"cannot write {name}: its folder does not exist") from None
        return
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None
    if stat.S_ISDIR(mode):
        raise InputError(f"cannot write {name}: it is a folder")
    if not os.access(path, os.W_OK):
        raise InputError(f"cannot write {name}: it is read-only")


def _unwritable(path: FilePath, error: Exception) -> InputError:
    return InputError(f"cannot write {path_name(path)}: {getattr(error, 'strerror', None) or error}")


def _descriptor(path: FilePath) -> int | None:
    """The open stream that a path stands for. Opening it again would empty a file that the shell appends to."""
    name = os.fspath(path)
    match = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,6})", name)
    return int(match[1]) if match else _STANDARD_STREAMS.get(name)


def _is_special(path: FilePath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _file_identity(path: FilePath) -> object:
    """The same for all the names of one file."""
    try:
        found = os.stat(path)
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(os.fspath(path).replace("\0", "")))
    return found.st_dev, found.st_ino


def _write_stream(descriptor: int, data: bytes) -> None:
    stream = {1: sys.stdout, 2: sys.stderr}.get(descriptor)
    if stream is None:
        with open(descriptor, "wb", closefd=False) as file:
            file.write(data)
        return
    stream.flush()
    if hasattr(stream, "buffer"):
        stream.buffer.write(data)
    else:
        stream.write(data.decode(errors="replace"))
    stream.flush()


def _temporary(target: Path) -> Path:
    return target.with_name(f".mocut-{os.urandom(6).hex()}.tmp")


def _replace(target: Path, data: bytes) -> None:
    temporary = _temporary(target)
    try:
        with open(temporary, "xb") as file:
            if target.exists():
                _copy_rights(target.stat(), temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _copy_rights(old: os.stat_result, new: Path) -> None:
    # Some disks have no owners or modes, and only root may give a file away.
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(old.st_mode))
