"""Real Chromium, for the tests of the report and the explorer."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 240_000  # in ms: a search compiles its kernels, if no test has done so
expect.set_options(timeout=PATIENCE)

# The headless shell opens a page several times as fast as the whole browser.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"none of {', '.join(_BROWSERS)} is on the PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield launched
        launched.close()


@pytest.fixture
def open_page(browser):
    """Opens an address. The test fails on any console error or dialog, and on a request outside `within`."""
    faults, pages = [], []

    def opened(address, within, **options):
        page = browser.new_page(**options)
        page.set_default_timeout(PATIENCE)
        pages.append(page)
        own = (within, "blob:", "data:")
        page.on("console", lambda message: message.type in ("error", "trace") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(address)
        return page

    yield opened
    for page in pages:
        page.close()
    assert not faults


def download(page, button):
    """What a button hands out when it is pressed by keyboard."""
    with page.expect_download() as started:
        button.press("Enter")
    return started.value
