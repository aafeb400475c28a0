"""What mocut assumes of names that its libraries do not promise to keep."""

import argparse

import numba
import numpy as np
import pytest

from mocut.runtime.compiled import inner


def test_argparse_lists_a_parsers_flags_and_names_its_groups():
    parser = argparse.ArgumentParser()
    group = parser.add_argument_group("search")
    group.add_argument("--seed")
    assert set(parser._option_string_actions) == {"-h", "--help", "--seed"}
    assert isinstance(group, argparse._ArgumentGroup) and isinstance(parser, argparse._ActionsContainer)


def test_numba_compiles_a_helper_without_its_reference_counting():
    with pytest.raises(numba.NumbaError, match="NRT"):
        inner(lambda size: np.empty(size)[0]).compile("(i8,)")


def test_numba_decides_by_one_flag_whether_it_has_blas():
    from numba.np import arraymath

    assert "_HAVE_BLAS" in arraymath._get_inner_prod.__code__.co_names
