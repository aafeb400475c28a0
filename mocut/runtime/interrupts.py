"""Ctrl-C around a search: noticing it, and holding it off while results are saved."""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def watching() -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether Ctrl-C has been pressed, even if a search took it as its cue to stop."""
    if not _in_main_thread():
        yield lambda: False
        return
    # Python writes each signal's number to the wakeup socket, whichever handler is installed.
    reader, writer = socket.socketpair()
    seen = bytearray()

    def pressed() -> bool:
        with suppress(OSError):
            seen.extend(reader.recv(4096))
        return signal.SIGINT in seen

    with reader, writer:
        reader.setblocking(False)
        writer.setblocking(False)
        outer = signal.set_wakeup_fd(writer.fileno(), warn_on_full_buffer=False)
        try:
            yield pressed
        finally:
            signal.set_wakeup_fd(outer)
            if pressed() and outer >= 0:
                with suppress(OSError):
                    os.write(outer, seen)


@contextmanager
def held() -> Iterator[list[int]]:
    """Let a block finish in spite of Ctrl-C, and list the presses. The third gets through, in case the block hangs."""
    presses: list[int] = []

    def hold(number: int, _: object) -> None:
        presses.append(number)
        if len(presses) > 2:
            raise KeyboardInterrupt

    if not _in_main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield presses
        return
    signal.signal(signal.SIGINT, hold)
    try:
        yield presses
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def deferred() -> Iterator[None]:
    """Raise a Ctrl-C only after the block. Compiled libraries print or swallow one that meets their import."""
    with held() as presses:
        yield
    if presses:
        raise KeyboardInterrupt


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
