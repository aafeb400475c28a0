import inspect
import re
import shlex
from dataclasses import fields
from importlib.metadata import version

import pytest

from mocut.cli.parser import parse
from mocut.comparing.entrants import METHODS
from mocut.comparing.protocol import SEEDS
from mocut.io import read_jobs
from mocut.io.options import Options

COMMANDS = ["solve", "explore", "bound", "compare", "study", "score", "sequence", "report", "generate"]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_is_listed_and_the_examples_of_its_help_parse(mocut, command):
    assert re.search(f"^ +{command} +\\w", mocut("--help").out, re.MULTILINE)
    ended = mocut(f"{command} --help")
    assert (ended.status, ended) == (0, mocut(f"help {command}"))
    examples = re.findall("^  mocut (.*)", ended.out, re.MULTILINE)
    assert {parse(shlex.split(example)).command for example in examples} == {command}


def test_the_help_states_the_true_defaults(mocut):
    text = " ".join(mocut("compare --help").out.split())
    assert f"(default: {','.join(METHODS)})" in text
    assert f"seeds 1 to N (default: {SEEDS})" in text


def test_every_option_of_the_readers_has_a_flag():
    assert "options" in inspect.signature(read_jobs).parameters
    assert {field.name for field in fields(Options)} <= set(vars(parse(["solve"])))


def test_version(mocut):
    assert mocut("--version") == (0, f"mocut {version('mocut')}\n", "")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("", "name a command"),
        ("slove", "did you mean 'solve'"),
        ("job.json", "mocut solve job.json"),
        ("--stock 6000", "a command comes first"),
        ("solve", "name a job file"),
        ("solve nothing.csv", "nothing.csv"),
        ("solve --item 3x2", "--stock"),
        ("solve job.json two.csv", "unexpected 'two.csv'"),
        ("solve job.json --timelimit 5", "did you mean --time-limit"),
        ("compare job.json --seed 5", "did you mean --seeds"),
        ("solve job.json --seed -1", "--seed: it must be at least 0"),
        ("solve job.json --evaluations many", "--evaluations: it must be a number, not 'many'"),
        ("solve job.json --time-limit nan", "--time-limit"),
        ("solve job.json --time-limit 0", "above 0"),
        ("solve job.json --kerf wide", "kerf"),
        ("solve job.json --column length", "ROLE=HEADER"),
        ("solve job.json --method nsga", "did you mean 'nsga2'"),
        ("solve job.json --objectives trim,open", "unknown objective 'open'"),
        ("solve job.json --method ffd --alpha 0.5", "--alpha is a parameter of method paper: add --method paper"),
        ("solve job.json --method paper --alpha 0.9 --beta 0.2", "sum to at most 1"),
        ("solve two.csv --stock 100 --material oka", "did you mean 'oak'"),
        ("compare job.json --methods ffd --chi 0", "add paper to --methods"),
        ("compare two.csv --stock 100 --report r.html", "--material 'oak'"),
        ("study .", "--out"),
        ("study . --out out --workers 2 --scheduler there", "not allowed with"),
        ("score job.json", "not a plan"),
        ("report job.json", "not a result"),
        ("generate --count 2", "needs --out"),
        ("generate --longest 2", "at most 1"),
        ("generate --out job.json", "job.json"),
    ],
)
def test_a_mistake_gets_status_2_and_its_cause(mocut, line, says):
    ended = mocut(line)
    assert (ended.status, ended.out) == (2, "")
    assert says in ended.err
