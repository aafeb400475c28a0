"""Every public name has a docstring that describes each of its arguments, since the reference is made from those."""

import inspect
import re
from importlib import import_module

import pytest

MODULES = ("mocut", "mocut.io", "mocut.plots", "mocut.ga")


def public_callables():
    """The exported functions and classes, and the methods that those classes have from mocut."""
    exported = [getattr(module, name) for module in map(import_module, MODULES) for name in module.__all__]
    found = dict.fromkeys(filter(callable, exported))
    for kind in filter(inspect.isclass, exported):
        for name, member in inspect.getmembers(kind, inspect.isroutine):
            is_method = not name.startswith("_") and name not in inspect.get_annotations(kind)
            if is_method and str(getattr(member, "__module__", "")).startswith("mocut"):
                found[member] = None
    return list(found)


def arguments(subject):
    try:
        return set(inspect.signature(subject).parameters) - {"self"}
    except ValueError:  # an exception that keeps Python's own constructor
        return set()


def described(subject):
    """The names under `Args:`, or `Attributes:` for a record. A class's docstring may leave them to a base's."""
    names = set()
    for owner in subject.__mro__ if inspect.isclass(subject) else [subject]:
        text = inspect.getdoc(owner) or "" if str(owner.__module__).startswith("mocut") else ""
        for section in re.findall(r"^(?:Args|Attributes):\n((?:    .*\n?)+)", text, re.MULTILINE):
            names.update(re.findall(r"^    \*{0,2}(\w+): \S", section, re.MULTILINE))
    return names


@pytest.mark.parametrize("subject", public_callables(), ids=lambda each: f"{each.__module__}.{each.__qualname__}")
def test_every_public_argument_is_described(subject):
    assert inspect.getdoc(subject)
    assert arguments(subject) - described(subject) == set()
    if not inspect.isclass(subject):
        assert described(subject) - arguments(subject) == set()
