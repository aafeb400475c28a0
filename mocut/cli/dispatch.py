"""From arguments to a command, and from what it raises to a message and an exit status."""

from collections.abc import Sequence
from importlib import import_module

from mocut.cli import INTERRUPTED
from mocut.cli.console import Console
from mocut.cli.parser import Finished, parse
from mocut.model.errors import InputError, MocutError, NoPlanError
from mocut.runtime.interrupts import deferred, watching

BAD_INPUT = 2
NO_PLAN = 3


def dispatch(arguments: Sequence[str]) -> int:
    """Run one command. A command raises what ends it, and passes what it can go on after to `console.fail`."""
    with watching() as pressed:
        console = Console(pressed)
        try:
            with console.showing_warnings():
                _run_command(arguments, console)
            interrupted = pressed()
        except KeyboardInterrupt:
            interrupted = True
        except Exception as error:
            # Ctrl-C in the middle of a library's code can surface as any error.
            if not (interrupted := pressed()):
                console.fail(_explained(error))
    if interrupted:
        console.warn("interrupted")
        return INTERRUPTED
    if not console.failures:
        return 0
    return NO_PLAN if all(isinstance(error, NoPlanError) for error in console.failures) else BAD_INPUT


def _run_command(arguments: Sequence[str], console: Console) -> None:
    try:
        options = parse(arguments)
    except Finished as answer:
        console.show(answer.text.splitlines())
        return
    console.quiet, console.tables = options.quiet, not options.quiet
    with deferred():
        command = import_module(f"mocut.cli.commands.{options.command}")
    command.run(options, console)


def _explained(error: Exception) -> MocutError:
    """The error in the user's terms. One that is neither theirs nor their machine's is a bug, and is raised."""
    if isinstance(error, MocutError):
        return error
    if isinstance(error, MemoryError):
        return NoPlanError("no plan was found: this machine ran out of memory")
    if isinstance(error, OSError):
        return InputError(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    raise error
