"""The terminal: text that is safe to show, on streams that may be narrow, ASCII or closed."""

import logging
import os
import re
import sys
import textwrap
import threading
import time
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from mocut.model.errors import InputError, MocutError

# Control codes, line separators, marks that turn the direction of text, and bytes of undecodable file names.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN = {"×": "x", "–": "-", "—": "-", "−": "-", "…": "~", "α": "alpha", "β": "beta", "χ": "chi", "≤": "<=", "≥": ">="}
_PIPE_WIDTH = 120
_TICK_SECONDS = 0.2
_STOPPING = "stopping: another Ctrl-C quits at once, without this search's plans"


def safe(text: str) -> str:
    """One line in which a user's text cannot act on the terminal."""
    return _UNSAFE.sub(lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)


def cell_width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


class Console:
    """Tables go to standard output, and all else to standard error. `quiet` leaves only warnings and errors."""

    def __init__(self, interrupted: Callable[[], bool]) -> None:
        self.interrupted = interrupted  # whether Ctrl-C has been pressed
        self.quiet = False
        self.tables = True
        self.status = ""  # what the progress line says
        self.failures: list[MocutError] = []
        self._status_width = 0
        self._lock = threading.RLock()

    @property
    def width(self) -> int:
        return _room(sys.stdout) if _is_terminal(sys.stdout) else _PIPE_WIDTH

    @property
    def live(self) -> bool:
        """Whether there is a terminal to show progress on."""
        return not self.quiet and _is_terminal(sys.stderr)

    def show(self, lines: Iterable[str]) -> None:
        """Lines that are already laid out."""
        if self.tables:
            self._write(sys.stdout, "".join(f"{_encodable(safe(line), sys.stdout)}\n" for line in lines))

    def data(self, text: str) -> None:
        """JSON, which is UTF-8 whatever the terminal takes."""
        if reconfigure := getattr(sys.stdout, "reconfigure", None):
            reconfigure(encoding="utf-8")
        self._write(sys.stdout, text)

    def note(self, text: str) -> None:
        """What was read and what was written."""
        if not self.quiet:
            self._message(text)

    def warn(self, text: str) -> None:
        self._message(f"mocut: {text}")

    def fail(self, error: MocutError, about: str | None = None) -> None:
        """Report an error, which will decide the exit status."""
        self.failures.append(error)
        first, *rest = str(error).split("\n")
        self.warn(f"{about}: {first}" if about else first)
        for line in rest:
            self._message(line)

    @contextmanager
    def showing_warnings(self) -> Iterator[None]:
        """Pass on Python's warnings, and those of the logger "mocut", without their place in the code."""
        handler, logger = _Warnings(self), logging.getLogger("mocut")
        logger.addHandler(handler)
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: self.warn(str(message))
                yield
        finally:
            logger.removeHandler(handler)

    @contextmanager
    def progress(self, prefix: str = "") -> Iterator[None]:
        """On a terminal, keep a line with a running clock and `self.status`, and wipe it at the end."""
        self.status = "working (Ctrl-C keeps the best so far)"
        if not self.live:
            yield
            return
        done = threading.Event()
        ticker = threading.Thread(target=self._tick, args=(done, prefix), daemon=True)
        ticker.start()
        try:
            yield
        finally:
            done.set()
            ticker.join()
            self._write(sys.stderr, "")

    def _tick(self, done: threading.Event, prefix: str) -> None:
        start = time.perf_counter()
        while not done.wait(_TICK_SECONDS):
            status = _STOPPING if self.interrupted() else prefix + self.status
            line = _encodable(safe(f"{time.perf_counter() - start:3.0f} s  {status}"), sys.stderr)
            room = _room(sys.stderr)
            while cell_width(line) > room:
                line = line[: min(len(line) - 1, room)]
            with self._lock:
                self._write(sys.stderr, line)
                self._status_width = cell_width(line)

    def _message(self, text: str) -> None:
        line = _encodable(safe(text), sys.stderr)
        lines = wrapped(line, _room(sys.stderr), "    ") if _is_terminal(sys.stderr) else [line]
        self._write(sys.stderr, "\n".join(lines) + "\n")

    def _write(self, stream: TextIO | None, text: str) -> None:
        with self._lock:
            if self._status_width:
                wipe, self._status_width = f"\r{' ' * self._status_width}\r", 0
                self._write(sys.stderr, wipe)
            if stream is None:
                return
            try:
                stream.write(text)
                stream.flush()
            except OSError as error:
                _discard(stream)
                # A reader that has seen enough, such as `head`, is no fault. The files are still to be written.
                if stream is sys.stdout and not isinstance(error, BrokenPipeError):
                    self.fail(InputError(f"cannot write to standard output: {error.strerror}"))


class _Warnings(logging.Handler):
    def __init__(self, console: Console) -> None:
        super().__init__(logging.WARNING)
        self.console = console

    def emit(self, record: logging.LogRecord) -> None:
        self.console.warn(record.getMessage())


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """A paragraph as lines, with paths and options left whole."""
    return textwrap.wrap(text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False) or [""]


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _room(terminal: TextIO) -> int:
    """The columns to fill. Some terminals start a new line at the last one, and some say that they have none."""
    try:
        columns = os.get_terminal_size(terminal.fileno()).columns
    except OSError:
        columns = 0
    return max(20, (columns or 80) - 1)


def _encodable(text: str, stream: TextIO | None) -> str:
    if text.isascii():
        return text
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return "".join(c if c.encode(encoding, "ignore") else _nearest_ascii(c) for c in text)


def _nearest_ascii(character: str) -> str:
    """The nearest ASCII: a letter loses its accent."""
    letter = unicodedata.normalize("NFD", character)[0]
    return _PLAIN.get(character, letter if letter.isascii() else "?")


def _discard(stream: TextIO) -> None:
    """Point a broken stream at nothing, or Python would complain of it again when it exits."""
    with suppress(OSError), open(os.devnull, "wb") as nothing:
        os.dup2(nothing.fileno(), stream.fileno())
