"""The methods of a comparison, each under a label, so that one can take part twice with different parameters."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any, NamedTuple

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.solving import find_method

METHODS = ("hybrid", "nsga2", "paper", "lp", "ffd")

Parameters = Mapping[str, Mapping[str, Any]]
MethodChoice = str | Iterable[str | tuple[str, Mapping[str, Any]]]

_FORM = "METHOD, METHOD:KEY=VALUE or LABEL=METHOD:KEY=VALUE, such as nsga2:operators=paper"
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Entrant(NamedTuple):
    """A method with its parameters. Its runs go by `label` in every result, table and plot."""

    label: str
    method: str
    parameters: Mapping[str, Any]


def entrants(methods: MethodChoice, parameters: Parameters | None = None) -> dict[str, Entrant]:
    """The checked entrants by label. Their own parameters go before those for their label, then for their method."""
    if isinstance(methods, str):
        methods = [entry for entry in methods.split(",") if entry.strip()]
    if not isinstance(methods, Iterable) or not (entries := list(methods)):
        raise InputError(f"name at least one method, such as {','.join(METHODS)}")
    found: dict[str, Entrant] = {}
    for entrant in map(_entrant, entries):
        if found.setdefault(entrant.label, entrant) != entrant:
            raise InputError(f"two different methods have the label {quoted(entrant.label)}")
    shared = _shared(parameters, found.values())
    return {
        label: Entrant(label, method, _checked(method, {**shared.get(method, {}), **shared.get(label, {}), **own}))
        for label, method, own in found.values()
    }


def parameter_names(method: str) -> list[str]:
    """The keywords that a method takes beyond those of `solve`."""
    parameters = find_method(method).parameters
    return [field.name for field in fields(parameters)] if parameters else []


def parameter_text(value: object) -> str:
    """A parameter's value as it is typed, or a function's name."""
    return "+".join(map(str, value)) if isinstance(value, tuple | list) else str(getattr(value, "__name__", value))


def _entrant(entry: object) -> Entrant:
    text, more = entry if isinstance(entry, tuple | list) and len(entry) == 2 else (entry, {})
    if not isinstance(text, str) or not isinstance(more, Mapping):
        raise InputError(f"a method is a name or a (name, parameters) pair, not {quoted(entry)}")
    head, *settings = (part.strip() for part in text.split(":"))
    label, _, method = (part.strip() for part in head.rpartition("="))
    try:
        find_method(method)
    except InputError as error:
        hint = ". A parameter follows its method after a colon, as in paper:alpha=0.5:beta=0.1"
        raise InputError(f"{error}{hint * bool(label)}") from error
    own: dict[str, Any] = {}
    for setting in settings:
        key, _, value = (part.strip() for part in setting.partition("="))
        if not key or not value or key.replace("-", "_") in own:
            raise InputError(f"cannot read the method {quoted(text)}: write {_FORM}, with each key once")
        own[key.replace("-", "_")] = _parsed_value(value)
    own |= more
    spelt_out = ":".join([method, *(f"{key}={parameter_text(value)}" for key, value in own.items())])
    return Entrant(label or spelt_out, method, own)


def _parsed_value(text: str) -> object:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return tuple(text.split("+")) if "+" in text else _FLAGS.get(text.lower(), text)


def _shared(parameters: Parameters | None, chosen: Iterable[Entrant]) -> Parameters:
    if not isinstance(parameters, Mapping | None):
        raise InputError(f"the parameters must map methods to dicts, not {quoted(parameters)}")
    names = {name for entrant in chosen for name in (entrant.label, entrant.method)}
    for name, given in (parameters or {}).items():
        if name not in names:
            raise InputError(f"there are parameters for method {quoted(name)}, which is not among the methods to run")
        if not isinstance(given, Mapping):
            raise InputError(f"the parameters of method {quoted(name)} must be a dict, not {quoted(given)}")
    return parameters or {}


def _checked(method: str, given: dict[str, Any]) -> dict[str, Any]:
    known = parameter_names(method)
    if unknown := [key for key in given if key not in known]:
        raise unknown_name(f"parameter of method '{method}'", unknown[0], known)
    if build := find_method(method).parameters:
        try:
            build(**given)
        except TypeError as error:
            raise InputError(f"method '{method}' cannot take these parameters: {error}") from error
    return given
