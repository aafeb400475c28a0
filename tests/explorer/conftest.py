import threading

import httpx
import pytest

from browsing import browser, open_page  # noqa: F401
from mocut.explorer.server import ExplorerServer
from mocut.explorer.workbench import Workbench


@pytest.fixture
def workbench():
    return Workbench()


@pytest.fixture
def url(workbench):
    """The address of a server of the test's own, with its token."""
    server = ExplorerServer(workbench)
    thread = threading.Thread(target=server.run)
    thread.start()
    yield httpx.URL(server.url)
    server.close()
    thread.join()


@pytest.fixture
def client(url):
    """Sends the token with every request. There is no TLS, so no certificates need loading."""

    def sign(request):
        request.url = request.url.copy_merge_params(url.params)
        return request

    with httpx.Client(base_url=url.copy_with(query=None), auth=sign, trust_env=False, verify=False, timeout=120) as own:
        yield own
