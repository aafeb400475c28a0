"""The server: one workbench, on the loopback address."""

import os
import secrets
import socket

import uvicorn

from mocut.explorer.guard import LOOPBACK, Guard
from mocut.explorer.routes import Routes
from mocut.explorer.workbench import Workbench
from mocut.model.errors import InputError, quoted

_HIGHEST_PORT = 65535
_SECONDS_TO_END = 2


class ExplorerServer:
    """Listens as soon as it is made, so `url` can be opened before `run` is called. Port 0 is any free one."""

    def __init__(self, workbench: Workbench, port: int = 0) -> None:
        if port > _HIGHEST_PORT:
            raise InputError(f"a port is a number up to {_HIGHEST_PORT}, not {quoted(port)}")
        try:
            self._socket = socket.create_server((LOOPBACK, port))
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno else error
            raise InputError(f"cannot listen on port {port}: {reason}. Without --port, a free one is taken") from None
        port, token = self._socket.getsockname()[1], secrets.token_urlsafe(24)
        self.url = f"http://{LOOPBACK}:{port}/?token={token}"
        self._workbench = workbench
        config = uvicorn.Config(
            Guard(Routes(workbench).app(), port, token),
            lifespan="off",
            ws="none",
            proxy_headers=False,
            # The log of requests would hold the token.
            access_log=False,
            log_config=None,
            timeout_graceful_shutdown=_SECONDS_TO_END,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        """Serve until Ctrl-C or `close`."""
        try:
            self._server.run([self._socket])
        finally:
            self._socket.close()
            self._workbench.stop()
            if self._workbench.searching:
                self._workbench.searching.wait(_SECONDS_TO_END)

    def close(self) -> None:
        self._server.should_exit = True
