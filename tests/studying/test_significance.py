import itertools

import pytest

from mocut.model.comparison import MEASURES, Spread, Summary
from mocut.studying.significance import holm, paired_tests


def summaries(**values_by_method):
    return [
        Summary(f"job {job}", method, 1, "", dict.fromkeys(MEASURES, Spread.of([value])))
        for method, values in values_by_method.items()
        for job, value in enumerate(values)
        if value is not None
    ]


def test_p_is_the_share_of_sign_patterns_as_lopsided_as_the_one_seen():
    leads = [1, 2, -3, 4, 5, 6, 7, 8]
    sums = [
        sum(s * abs(lead) for s, lead in zip(signs, leads, strict=True))
        for signs in itertools.product((1, -1), repeat=8)
    ]
    gap, hypervolume, *_ = paired_tests(summaries(a=[0] * 8 + [3], b=[*leads, 3]), ["a", "b"])
    assert gap.p == pytest.approx(sum(abs(total) >= sum(leads) for total in sums) / 2**8)
    assert (gap.measure, gap.wins, gap.ties, gap.losses, gap.better) == ("gap", 7, 1, 1, "a")
    assert (hypervolume.wins, hypervolume.losses, hypervolume.better) == (1, 7, "b")


def test_holm_multiplies_by_the_tests_left_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


def test_more_methods_ask_for_more_evidence():
    a, b, c = [0] * 6, [1, 2, 3, 4, 5, 6], [2, 4, 6, 8, 10, 12]
    assert paired_tests(summaries(a=a, b=b), ["a", "b"])[0].better == "a"
    first = paired_tests(summaries(a=a, b=b, c=c), ["a", "b", "c"])[0]
    assert (first.p, first.p_adjusted, first.better) == (pytest.approx(2 / 64), pytest.approx(6 / 64), None)


def test_equal_methods_and_float_noise_show_nothing():
    tests = paired_tests(summaries(a=[0.3] * 9, b=[0.1 + 0.2] * 9), ["a", "b"])
    assert {(test.ties, test.p, test.better) for test in tests} == {(9, 1, None)}


def test_only_common_jobs_are_paired():
    tests = paired_tests(summaries(a=[1, 2, None], b=[None, 5, 6], c=[None, None, 1]), ["a", "b", "c", "d"])
    assert [(test.first, test.second, test.wins + test.losses) for test in tests[:2]] == [("a", "b", 1), ("b", "c", 1)]
    assert len(tests) == 8
