import pytest

import mocut
from browsing import browser, open_page  # noqa: F401
from jobs import PROBLEM_1, PROBLEM_2

QUICK = {"nsga2": {"operators": "paper"}}


@pytest.fixture(scope="session")
def comparison():
    return mocut.compare(PROBLEM_2, methods=["nsga2", "paper", "ffd"], seeds=2, evaluations=100, parameters=QUICK)


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """Two jobs that every method solves, and one that none can."""
    jobs = [PROBLEM_1, PROBLEM_2, mocut.Job(5, {6: 1}, name="too long")]
    folder = tmp_path_factory.mktemp("study")
    return mocut.study(jobs, folder, methods=["nsga2", "ffd"], seeds=2, evaluations=60, workers=1, parameters=QUICK)


@pytest.fixture
def visit(open_page, tmp_path):  # noqa: F811
    """Opens the report of a result or the like."""

    def open_report(source, **options):
        path = tmp_path / "report.html"
        mocut.write_report(source, path)
        return open_page(path.as_uri(), path.as_uri(), **options)

    return open_report
