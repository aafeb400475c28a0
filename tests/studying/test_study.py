"""What a study decides and writes. Its runs are made in this process: test_workers.py starts real workers."""

import csv
import json
from dataclasses import replace

import pytest

import mocut
from jobs import PROBLEM_1, PROBLEM_2
from mocut import InputError, Job, Objective
from mocut.io import job_json
from mocut.studying.tasks import perform

JOBS = [replace(PROBLEM_1, name="a"), replace(PROBLEM_2, name="b")]


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    def run(tasks, finish, workers):
        for task in tasks:
            finish(task, perform(task, alone=workers == 1))

    monkeypatch.setattr("mocut.studying.run_in_pool", run)
    monkeypatch.setattr("mocut.plots.write_report", lambda study, path: None)


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_study_is_a_comparison_per_job(tmp_path):
    study = mocut.study(JOBS, tmp_path, "shuffled,ffd", seeds=3)
    expected = [score for job in JOBS for score in mocut.compare(job, "shuffled,ffd", seeds=3).scores]
    assert [replace(score, seconds=0) for score in study.scores] == [replace(score, seconds=0) for score in expected]
    assert (
        mocut.read_result(tmp_path / "runs/b/shuffled-3.json").plans == mocut.solve(JOBS[1], "shuffled", seed=3).plans
    )
    table = rows(tmp_path / "summary.csv")
    assert [(row["job"], row["method"], float(row["bars"])) for row in table] == [
        (summary.job, summary.method, summary.spreads["bars"].median) for summary in study.summaries
    ]
    assert (len(table), len(rows(tmp_path / "runs.csv")), len(rows(tmp_path / "tests.csv"))) == (4, 12, 4)


def test_standings_count_the_jobs_at_the_bound(tmp_path):
    study = mocut.study([Job(10, {5: 4}), Job(10, {6: 2})], tmp_path, "ffd,wasteful", seeds=1)
    assert [(each.method, each.jobs, each.at_bound) for each in study.standings] == [("ffd", 2, 2), ("wasteful", 2, 1)]
    assert study.standings[1].spreads["gap"] == pytest.approx((50, 0, 100))


@pytest.mark.parametrize(
    ("change", "ran"),
    [
        ({}, 0),
        ({"workers": 3}, 0),
        ({"parameters": {"threaded": {"threads": 2}}}, 0),
        ({"seeds": 1}, 0),
        ({"seeds": 3}, 4),
        ({"methods": "shuffled,threaded,ffd"}, 4),
        ({"evaluations": 7}, 8),
        ({"time_limit": 600}, 8),
        ({"objectives": "trim"}, 8),
        ({"jobs": [JOBS[0], replace(JOBS[1], kerf=1)]}, 4),
    ],
)
def test_a_second_start_does_only_what_is_missing_or_changed(tmp_path, change, ran):
    # Objectives with no floors keep the runs short.
    settings = {"jobs": JOBS, "out": tmp_path, "methods": "shuffled,threaded", "seeds": 2, "objectives": "trim,setups"}
    assert mocut.study(**settings).ran == 8
    again = mocut.study(**settings | change)
    assert (again.ran, again.reused) == (ran, len(again.scores) - ran)


def test_parameters_and_own_objectives_are_settings_too(tmp_path):
    def start(alpha, objective):
        objectives = ["trim", Objective("own", objective)]
        parameters = {"paper": {"alpha": alpha}}
        return mocut.study(
            JOBS[:1], tmp_path, "paper", seeds=1, evaluations=5, objectives=objectives, parameters=parameters
        ).ran

    def runs(plan):
        return len(plan.runs)

    def bars(plan):
        return plan.bars

    assert [start(0.9, runs), start(0.9, runs), start(0.5, runs), start(0.5, bars)] == [1, 0, 1, 1]


@pytest.mark.parametrize("damage", [b"", b'{"format": 1, "job"', b"[1]", b"\xff\xfe\x00"])
def test_a_damaged_file_is_made_again(tmp_path, damage):
    first = mocut.study(JOBS, tmp_path, "shuffled,barren", seeds=1)
    (tmp_path / "runs/a/shuffled-1.json").write_bytes(damage)
    (tmp_path / "runs/b/barren-1.failed").write_bytes(damage)
    again = mocut.study(JOBS, tmp_path, "shuffled,barren", seeds=1)
    assert again.ran == 2
    assert ([score.bars for score in again.scores], again.failures) == ([s.bars for s in first.scores], first.failures)


def test_failures_are_reported_and_only_crashes_are_tried_again(tmp_path):
    jobs = [JOBS[0], Job(10, {11: 1}, name="long")]
    first, second = (mocut.study(jobs, tmp_path, "ffd,crashing,refusing", seeds=1) for _ in range(2))
    assert [(failure.job, failure.method, failure.kind) for failure in first.failures] == [
        ("a", "crashing", "error"),
        ("a", "refusing", "refused"),
        *(("long", method, "no plan") for method in ("ffd", "crashing", "refusing")),
    ]
    assert (second.ran, second.failures) == (1, first.failures)
    assert "ZeroDivisionError" in rows(tmp_path / "summary.csv")[1]["failures"]
    assert [row["stopped"] for row in rows(tmp_path / "runs.csv")] == ["done", "error", "refused", *["no plan"] * 3]


def test_a_run_that_now_fails_leaves_no_stale_result(tmp_path):
    mocut.study([Job(10, {9: 1}, name="a")], tmp_path, "ffd", seeds=1)
    assert not mocut.study([Job(8, {9: 1}, name="a")], tmp_path, "ffd", seeds=1).scores
    assert [path.name for path in (tmp_path / "runs/a").iterdir()] == ["ffd-1.failed"]


@pytest.mark.parametrize(("workers", "threads"), [(1, None), (2, 1)])
def test_workers_that_share_a_machine_keep_to_one_thread(tmp_path, workers, threads):
    mocut.study(JOBS[:1], tmp_path, "threaded", seeds=1, workers=workers)
    assert json.loads((tmp_path / "runs/a/threaded-1.json").read_text())["statistics"].get("threads") == threads


def test_names_stay_text_and_stay_inside_the_folder(tmp_path):
    names = ["=1+1", "x;@SUM(A1)", "../../up", "..", "Rail", "rail", "rail", "ü" * 300]
    study = mocut.study([Job(10, {5: 1}, name=name) for name in names], tmp_path / "deep/out", "ffd", seeds=1)
    files = list(tmp_path.rglob("ffd-1.json"))
    assert {file.parent.parent for file in files} == {tmp_path / "deep/out/runs"}
    assert len({file.parent.name.lower() for file in files}) == len(study.jobs) == len(names)
    assert {"'=1+1", "x;'@SUM(A1)", "rail (2)"} < {row["job"] for row in rows(tmp_path / "deep/out/summary.csv")}


def test_a_folder_is_read_with_the_options_and_bad_files_are_reported(tmp_path):
    (tmp_path / "a.json").write_text(job_json(PROBLEM_1))
    (tmp_path / "a.csv").write_text("material,length,quantity\noak,3,2\nash,4,2\n")
    (tmp_path / "bad.json").write_text("{")
    for ignored in (".hidden.json", "~$open.xlsx", "README.md"):
        (tmp_path / ignored).write_text("no job")
    study = mocut.study(tmp_path, tmp_path / "out", "ffd", seeds=1, stock=20)
    assert study.jobs == ("a.csv: oak", "a.csv: ash", "a.json")
    assert [(failure.job, failure.kind) for failure in study.failures] == [("bad", "unreadable")]


def test_ctrl_c_summarises_the_runs_so_far(tmp_path):
    def stop_at_three(step):
        if step.done == 3:
            raise KeyboardInterrupt

    study = mocut.study(JOBS, tmp_path, "ffd", seeds=2, progress=stop_at_three)
    assert (study.interrupted, len(rows(tmp_path / "runs.csv"))) == (True, 3)
    rest = mocut.study(JOBS, tmp_path, "ffd", seeds=2)
    assert (rest.interrupted, rest.ran, rest.reused) == (False, 1, 3)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"jobs": "missing"}, "cannot read the folder missing"),
        ({"jobs": "jobs/a.json"}, "use compare"),
        ({"jobs": "."}, "holds no job files"),
        ({"jobs": []}, "one or more Jobs"),
        ({"out": "jobs"}, "a folder of their own"),
        ({"out": "jobs/a.json"}, "cannot make the folder"),
        ({"workers": 0}, "workers must be at least 1"),
        ({"workers": 2, "scheduler": "somewhere"}, "not both"),
        ({"seed": 2}, "unknown option 'seed'"),
        ({"methods": "fdd"}, "did you mean 'ffd'"),
    ],
)
def test_a_mistake_is_found_before_anything_is_written(tmp_path, monkeypatch, change, says):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs").mkdir()
    (tmp_path / "jobs/a.json").write_text(job_json(PROBLEM_1))
    with pytest.raises(InputError, match=says):
        mocut.study(**{"jobs": "jobs", "out": "out", "methods": "ffd", **change})
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.json", "jobs"]
