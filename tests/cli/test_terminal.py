"""Output on terminals that are narrow, old or closed, with labels that mean harm."""

import io
import json
import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from mocut import Item, Job, Stock
from mocut.cli import main
from mocut.cli.console import Console, cell_width
from mocut.cli.layout import columns, folded_table
from mocut.io import job_json
from toy_methods import wasteful

HARMFUL = "a\x1b[2J\x07\x9b\r\nb\u202e"


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        self.written.set()
        return super().write(text)


def write_job(label, length=3):
    job = Job(Stock(10, label=label), [Item(length, 4, label)], name=label, unit=label)
    Path("job.json").write_text(job_json(job), encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "length"),
    [
        ("solve --method ffd", 3),
        ("solve --method ffd", 11),
        ("bound", 3),
        ("compare --methods ffd,barren --seeds 1", 3),
    ],
)
def test_labels_cannot_act_on_the_terminal(mocut, line, length):
    write_job(HARMFUL, length)
    ended = mocut(f"{line} job.json")
    assert "[2J" in ended.out + ended.err
    for text in (ended.out + ended.err).split("\n"):
        assert text.isprintable()
        assert not text.startswith("b\\u202e")


@pytest.mark.parametrize(("encoding", "shown"), [("ascii", "3 x 3 Tur ??"), ("cp1252", "3 × 3 Tür ??")])
def test_an_old_terminal_gets_what_it_can_show_and_json_stays_whole(mocut, monkeypatch, encoding, shown):
    write_job("Tür 木材")

    def printed(*more):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding=encoding))
        assert main(["solve", "job.json", "--method", "ffd", *more]) == 0
        return sys.stdout.buffer.getvalue()

    assert shown in printed().decode(encoding)
    assert json.loads(printed("--json", "-"))["job"]["name"] == "Tür 木材"


def test_a_huge_plan_is_abridged_unless_all_is_asked_for(mocut):
    Path("job.json").write_text(job_json(Job(1000, dict.fromkeys(range(501, 601), 1000))))
    short, whole = (mocut(f"solve job.json --method ffd {more}").rows("run") for more in ("", "--all"))
    assert (len(short), len(whole)) == (40, 100)
    assert (short[:29], short[29], short[30:]) == (whole[:29], ["…", "61", "more", "runs", "…"], whole[-10:])


def test_columns_line_up_with_wide_letters_and_wrap_to_the_width():
    rows = [["label", "n"], ["木材", "1"], ["e\u0301", "22"], ["word " * 20, "333"]]
    lines = columns(rows, 40, wrap=0)
    assert [cell_width(line) for line in lines[:5]] == [40] * 5
    assert " ".join(lines).count("word") == 20


def test_a_wide_table_is_folded_without_loss():
    rows = [["name", *(f"column{n}" for n in range(9))], ["first", *(f"value{n}" for n in range(9))]]
    lines = folded_table(rows, 40)
    assert max(map(len, lines)) <= 40
    assert [word for line in lines if line.startswith("first") for word in line.split()[1:]] == rows[1][1:]


def test_progress_shows_on_a_terminal_and_is_wiped_for_messages(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    console = Console(lambda: False)
    with console.progress("oak: "):
        assert sys.stderr.written.wait(60)
        console.warn("mind the saw")
    drawn, wiped, message = sys.stderr.getvalue().split("\r")[:3]
    assert "oak: working" in drawn
    assert wiped == " " * len(drawn)
    assert message.startswith("mocut: mind the saw\n")


def test_logged_warnings_reach_standard_error_beside_json(mocut, monkeypatch):
    monkeypatch.setattr(
        "toy_methods.barren", lambda search: logging.getLogger("mocut").warning("slow") or wasteful(search)
    )
    ended = mocut("solve job.json --method barren --json - --quiet")
    assert (json.loads(ended.out)["method"], ended.err) == ("barren", "mocut: slow\n")


def test_a_closed_pipe_costs_no_file_and_makes_no_noise(mocut):
    mocut("solve job.json --method ffd --json r.json")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "mocut", "report", "r.json", "--cut-list", "saw.csv"]
    ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (0, "wrote saw.csv\n")


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["solve", "--help"], {"numpy", "numba", "pymoo", "plotly"}),
        (["solve", "job.json", "--kerf", "wide"], {"numpy", "numba", "pymoo", "plotly"}),
        (["solve", "job.json", "--method", "ffd"], {"pymoo", "plotly", "pulp", "openpyxl", "distributed"}),
    ],
)
def test_a_command_imports_only_what_it_needs(mocut, arguments, unwanted):
    script = "import sys; from mocut.cli import main; main(); print(*sys.modules)"
    ended = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True)
    loaded = set(ended.stdout.splitlines()[-1].split())
    assert "mocut.cli.parser" in loaded
    assert not loaded & unwanted
