"""Lists in the shapes that programs and trades give them, in exports/*.txt.

A case is "=== name: options", the list, and "--> " with the pieces of each job or with "refused: " and a word of the
message. A part that starts with "--- stock" is the stock file, and "from" then gives each job's stock lengths.
"""

import argparse
import re
import shlex
from collections import Counter
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from mocut.cli.inputs import reading_options
from mocut.cli.options import add_job
from mocut.io.reading import read_list
from mocut.io.source import Content

CASE = re.compile(r"^=== (\w+):(.*?)\n(.*?)(?:^--- stock\n(.*?))?^--> (.*?)$", re.M | re.S)
FLAG = re.compile(r"--(?:column|unit|decimal|sheet|stock-sheet|encoding) (?:[^\s;,']|'[^']*')+")
CASES = {
    f"{path.stem}.{name}": case
    for path in sorted(Path(__file__).with_name("exports").glob("*.txt"))
    for name, *case in CASE.findall(path.read_text(encoding="utf-8"))
}


@cache
def parser():
    options = argparse.ArgumentParser()
    add_job(options)
    return options


def read(flags, text, stock, hint=""):
    options = reading_options(parser().parse_args([*flags.split(), *shlex.split(hint)]))
    return read_list(Content("list", text), **options, **({"stock_file": Content("store", stock)} if stock else {}))


def described(job, with_stock):
    pieces = sum((Counter({Fraction(item.length): item.quantity}) for item in job.items), Counter())
    return sorted(pieces.items()), sorted(stock.length for stock in job.stock if with_stock)


def expected(text):
    pieces, _, stock = text.partition("from")
    pairs = (piece.split("x") for piece in pieces.split())
    return sorted((Fraction(length), int(count)) for length, count in pairs), sorted(map(Fraction, stock.split()))


@pytest.mark.parametrize("name", CASES)
def test_an_export_is_read_rightly_and_every_hint_reads_it(name):
    flags, text, stock, outcome = CASES[name]
    reading = read(flags, text, stock)
    if outcome.startswith("refused: "):
        assert reading.error, [described(job, False) for job in reading.jobs]
        assert outcome.removeprefix("refused: ") in str(reading.error)
    else:
        assert not reading.error
        found = sorted(described(job, "from" in outcome) for job in reading.jobs)
        assert found == sorted(map(expected, outcome.split("|")))
    sentences = str(reading.error).split("; or ") if reading.error else reading.notes + reading.doubts
    for hint in filter(None, map(FLAG.findall, sentences)):
        assert not read(flags, text, stock, " ".join(hint)).error, hint
