import os
import shutil

import pytest

import mocut
from jobs import PROBLEM_1, PROBLEM_2

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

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


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"none of {', '.join(_BROWSERS)} is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Opens the report of a result or the like. The test fails on any console error, dialog or request."""
    faults, pages = [], []

    def open_report(source, **options):
        path = tmp_path / "report.html"
        mocut.write_report(source, path)
        page = browser.new_page(**options)
        pages.append(page)
        own = (path.as_uri(), "blob:", "data:")
        page.on("console", lambda message: message.type in ("error", "trace") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_report
    for page in pages:
        page.close()
    assert not faults
