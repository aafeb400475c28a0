"""Studies on real processes: the local pool, and a Dask cluster on this machine."""

import os
import select
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import mocut
from jobs import PROBLEM_1, PROBLEM_2
from mocut import InputError, Objective
from mocut.io import job_json

A, POISON, B = replace(PROBLEM_1, name="a"), replace(PROBLEM_1, name="poison"), replace(PROBLEM_2, name="b")


def assert_as_solved_here(out, jobs, method, seeds, **settings):
    for job in jobs:
        for seed in seeds:
            stored = mocut.read_result(out / "runs" / job.name / f"{method}-{seed}.json")
            assert stored.plans == mocut.solve(job, "shuffled", seed=seed, **settings).plans


def test_a_worker_that_dies_costs_only_its_own_run(tmp_path):
    objectives = ["trim", Objective("runs_made", lambda plan: len(plan.runs))]
    study = mocut.study([A, POISON, B], tmp_path, "dying,chatty", seeds=1, objectives=objectives, workers=2)
    (failure,) = study.failures
    assert (failure.job, failure.kind, failure.message) == ("poison", "worker died", "its process exited with status 9")
    assert_as_solved_here(tmp_path, [A, B], "dying", [1], objectives=objectives)
    assert_as_solved_here(tmp_path, [A, POISON, B], "chatty", [1], objectives=objectives)
    assert "exited with status 9" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.skipif(os.name != "posix", reason="watches a pipe with select")
def test_a_study_that_is_killed_resumes_to_the_same_results(tmp_path):
    jobs, out, hanging = tmp_path / "jobs", tmp_path / "out", tmp_path / "hanging"
    jobs.mkdir()
    for job in (A, B):
        (jobs / f"{job.name}.json").write_text(job_json(job))
    command = [sys.executable, "-m", "mocut", "study", jobs, "--out", out, "--methods", "hanging", "--seeds", "3"]
    environment = {**os.environ, "TOY_HANG": str(hanging)}
    with subprocess.Popen([*command, "--workers", "1", "--quiet"], env=environment, stderr=subprocess.PIPE) as study:
        while not (hanging.exists() and (out / "runs/b/hanging-1.json").exists()):
            assert study.poll() is None, study.stderr.read()
            time.sleep(0.05)
        study.kill()
        # The worker shares this pipe, which therefore ends only when the worker has gone too.
        assert select.select([study.stderr], [], [], 120)[0]
        assert [line for line in study.stderr.read().splitlines() if b"compiling" not in line] == []
    before = {path: path.read_bytes() for path in out.rglob("*.json")}
    resumed = mocut.study(jobs, out, "hanging", seeds=3, workers=1)
    assert (resumed.reused, resumed.ran) == (4, 2)
    assert {path: path.read_bytes() for path in before} == before
    assert_as_solved_here(out, [A, B], "hanging", [1, 2, 3])


def test_a_study_runs_on_a_dask_cluster_and_outlives_a_worker(tmp_path, monkeypatch):
    import dask
    from distributed import LocalCluster

    settings = {"distributed.scheduler.allowed-failures": 0, "temporary-directory": str(tmp_path)}
    with (
        dask.config.set(settings),
        LocalCluster(
            n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=60
        ) as cluster,
    ):
        # The worker stays in the folder where it was started, so these paths mean nothing to it.
        monkeypatch.chdir(tmp_path)
        (tmp_path / "jobs").mkdir()
        for job in (A, B, POISON):
            (tmp_path / "jobs" / f"{job.name}.json").write_text(job_json(job))
        study = mocut.study("jobs", "out", "dying", seeds=1, scheduler=cluster.scheduler_address)
    assert [(failure.job, failure.kind) for failure in study.failures] == [("poison", "worker died")]
    assert_as_solved_here(tmp_path / "out", [A, B], "dying", [1])


def test_a_study_whose_scheduler_goes_away_ends_as_incomplete(tmp_path, caplog):
    import dask
    from distributed import LocalCluster

    with (
        dask.config.set({"temporary-directory": str(tmp_path)}),
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, silence_logs=60) as cluster,
        ThreadPoolExecutor() as threads,
    ):
        running = threads.submit(mocut.study, [A], tmp_path, "ffd", seeds=2, scheduler=cluster.scheduler_address)
        while len(cluster.scheduler.tasks) < 2 and not running.done():
            time.sleep(0.01)
        cluster.close()
        study = running.result()
    assert (study.interrupted, study.ran, study.failures) == (True, 0, ())
    assert "no workers yet" in caplog.text
    assert "has gone" in caplog.text


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("mocut.studying.cluster._CONNECT_SECONDS", 0.1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match=f"cannot reach a Dask scheduler at '{address}'"):
            mocut.study([A], tmp_path, "ffd", scheduler=address)


def test_a_scheduler_without_dask_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install 'mocut\[dask\]'"):
        mocut.study([A], tmp_path, "ffd", scheduler="unused")
