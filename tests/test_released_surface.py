"""What a program may rely on. `released_surface.json` only ever gains entries: `python` this file to print today's."""

import inspect
import json
import re
from contextlib import suppress
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from mocut.cli.parser import Finished, parse

MODULES = ("mocut", "mocut.ga", "mocut.io", "mocut.plots")
RELEASED = json.loads(Path(__file__).with_name("released_surface.json").read_text())


def arguments(function):
    """Each as [name, kind, default]. A default that is no plain value is only noted as being there."""
    described = []
    with suppress(ValueError):
        for each in inspect.signature(function).parameters.values():
            plain = each.default is None or isinstance(each.default, bool | int | float | str | tuple)
            default = "required" if each.default is each.empty else repr(each.default) if plain else "some"
            described.append([each.name, each.kind.name, default])
    return described


def own_members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("mocut")]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    return sorted(name for name in names if not name.startswith("_"))


def names():
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}:{name}"
            found[path] = arguments(value) if callable(value) else []
            for member in own_members(value) if inspect.isclass(value) else ():
                attribute = getattr(value, member, None)
                found[f"{path}.{member}"] = (
                    arguments(attribute) if inspect.isroutine(attribute) and callable(attribute) else []
                )
    return found


def help_text(*words):
    with pytest.raises(Finished) as finished:
        parse([*words, "--help"])
    return finished.value.text


def flags(command):
    listed = re.findall(r"^  (-.*?)(?:  |$)", help_text(command), re.MULTILINE)
    return sorted({flag for line in listed for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", line)})


def test_every_released_name_takes_its_released_arguments():
    today = names()
    assert not RELEASED["names"].keys() - today.keys()
    for path, released in RELEASED["names"].items():
        now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(today[path])}
        for place, (name, kind, default) in enumerate(released):
            assert name in now, f"{path} has lost {name}"
            new_place, new_kind, new_default = now.pop(name)
            assert new_kind == kind or (kind, new_kind) == ("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD"), (path, name)
            assert new_place == place or not kind.startswith("POSITIONAL"), (path, name)
            assert default in ("required", new_default), (path, name)
        required = [name for name, (_, kind, default) in now.items() if default == "required" and "VAR" not in kind]
        assert not required, path


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_there(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


@pytest.mark.parametrize("path", RELEASED["paths"])
def test_every_path_in_the_released_manual_can_be_followed(path):
    assert callable(reduce(getattr, path.split(".")[1:], import_module("mocut")))


if __name__ == "__main__":
    commands = re.findall(r"^    (\w+)", help_text(), re.MULTILINE)
    rows = ",\n".join(f"  {json.dumps(path)}: {json.dumps(each)}" for path, each in names().items())
    listed = ",\n".join(f'  "{command}": {json.dumps(flags(command))}' for command in commands)
    print(
        f'{{\n "paths": {json.dumps(RELEASED["paths"])},\n "flags": {{\n{listed}\n }},\n "names": {{\n{rows}\n }}\n}}'
    )
