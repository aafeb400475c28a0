"""The errors that mocut raises on purpose. Their messages are written for the user."""

from collections.abc import Iterable
from difflib import get_close_matches

PARTIAL_HINT = "`mocut solve --partial` cuts what the stock allows"


class MocutError(Exception):
    """Base of every error that mocut raises on purpose."""


class InputError(MocutError, ValueError):
    """A job, plan, file or option is wrong. The message names the place and the cause."""


class NoPlanError(MocutError):
    """There is no plan to show.

    Args:
        message: The cause, in words for the user.
        proven: True when no plan exists, and false when none was found.
    """

    def __init__(self, message: str, proven: bool = False) -> None:
        super().__init__(message)
        self.proven = proven


def quoted(value: object, width: int = 60) -> str:
    """A user's value made safe for a message: short, and with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 4 * width:
        return "a number of more than 70 digits"
    if isinstance(value, list | dict | tuple | set):
        return f"a {type(value).__name__}"
    text = repr(value) if isinstance(value, str) else repr(str(value))[1:-1]
    return text if len(text) <= width else text[: width - 1] + "…"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest one."""
    choices = list(known)
    nearest = get_close_matches(str(name)[:100].lower(), choices, n=1, cutoff=0.5)
    hint = f"did you mean '{nearest[0]}'? " if nearest else ""
    return InputError(f"unknown {kind} {quoted(name)}: {hint}(known: {', '.join(choices) or 'none'})")
