"""Which kernels a first run compiles, and where."""

import copy
import sys
import uuid
from collections import deque
from importlib import import_module

import numba
import pytest

import mocut
from jobs import PROBLEM_2
from mocut.moves.catalogue import MOVES
from mocut.runtime import compile_helpers, compiled
from mocut.runtime.fingerprints import fingerprint

TOYS = """
from mocut.runtime.compiled import inner, kernel
STEP = {step}

@inner
def stepped(number):
    return number + STEP

@kernel("i8")
def first(number):
    return stepped(number)

@kernel("i8")
def second(number):
    return -stepped(number)
"""


@pytest.fixture
def toys(tmp_path, monkeypatch):
    """Two kernels that no cache holds, as if they were all that is declared, on a machine of two cores."""
    name = f"toys_{uuid.uuid4().hex}"
    (tmp_path / f"{name}.py").write_text(TOYS.format(step=7))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(compiled, "_declared", [])
    monkeypatch.setattr(compiled, "cores", lambda: 2)
    return import_module(name)


@pytest.fixture
def helpers_started(monkeypatch):
    processes, start = [], compile_helpers.started

    def recorded(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(compile_helpers, "started", recorded)
    monkeypatch.setattr("multiprocessing.parent_process", lambda: None)
    return processes


def test_a_helper_compiles_one_kernel_while_this_process_compiles_another(toys, helpers_started):
    compiled.load_kernels()
    assert (toys.first(1), toys.second(1)) == (8, -8)
    assert toys.first.loaded.stats.cache_misses and toys.second.loaded.stats.cache_hits
    assert [process.returncode is not None for process in helpers_started] == [True]


@pytest.mark.parametrize("executable", ["/nowhere/python", "/usr/bin/some-app", None])
def test_without_a_helper_this_process_compiles_all(toys, monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    compiled.load_kernels()
    assert toys.second.loaded(1) == -8


def test_without_a_cache_no_helper_is_started(toys, helpers_started, monkeypatch):
    njit = numba.njit

    def read_only(*arguments, cache=False, **options):
        if cache:
            raise RuntimeError("cannot cache function: no locator available")
        return njit(*arguments, **options)

    monkeypatch.setattr(numba, "njit", read_only)
    compiled.load_kernels()
    assert (toys.second(1), helpers_started) == (-8, [])


def test_a_pools_worker_starts_no_helper(toys, helpers_started, monkeypatch):
    monkeypatch.setattr("multiprocessing.parent_process", object)
    compiled.load_kernels()
    assert (toys.second(1), helpers_started) == (-8, [])


def test_ctrl_c_ends_the_helpers_at_once(toys, helpers_started):
    with compile_helpers.helpers(deque([toys.first.name]), 1, cancelled=lambda: True):
        pass
    with pytest.raises(KeyboardInterrupt), compile_helpers.helpers(deque([toys.first.name]), 1, lambda: False):
        raise KeyboardInterrupt
    assert [bool(process.returncode) for process in helpers_started] == [True, True]
    assert not toys.first.from_cache()


def test_a_fingerprint_follows_the_constants_of_helpers(toys):
    before = fingerprint(toys.first.__wrapped__)
    toys.STEP += 1
    assert fingerprint(toys.first.__wrapped__).digest != before.digest


def test_a_kernel_is_copied_by_name(toys):
    assert copy.deepcopy(toys.first) is toys.first


def test_each_module_that_a_move_names_holds_a_kernel():
    assert all(compiled.kernels_in([module]) for move in MOVES.values() for module in move.kernels)


def test_a_default_search_expects_all_that_it_calls_and_no_annealing(monkeypatch):
    surprises, expected, call = set(), set(), compiled.Kernel.__call__
    kernels = {}

    def noted(kernel, *arguments):
        current = compiled._expectations[-1]
        if current not in kernels:
            kernels[current] = {each.name for each in current.kernels()}
        expected.update(kernels[current])
        surprises.update({kernel.name} - expected)
        return call(kernel, *arguments)

    monkeypatch.setattr(compiled.Kernel, "__call__", noted)
    mocut.solve(PROBLEM_2, evaluations=30)
    assert not surprises
    assert expected and not any("anneal" in name for _, name in expected)
