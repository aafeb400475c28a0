"""What the page can ask of the workbench. No request names a path: uploads and downloads are bytes in memory."""

import json
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from mocut.explorer.downloads import download
from mocut.explorer.fields import in_page_words
from mocut.explorer.views import Views, live_page
from mocut.explorer.workbench import Workbench
from mocut.io.source import SIZE_LIMIT, Content
from mocut.model.errors import InputError, MocutError
from mocut.model.limits import MAX_FILE_BYTES

_LONGEST_NAME = 100

_Kind = TypeVar("_Kind")


class Call(NamedTuple):
    """A request that has arrived in full."""

    query: Mapping[str, str]
    body: bytes

    def json(self) -> dict[str, Any]:
        try:
            data = json.loads(self.body)
        except (ValueError, RecursionError):
            data = None
        if not isinstance(data, dict):
            raise InputError("the request is not a JSON object")
        return data

    def value(self, key: str, kind: type[_Kind]) -> _Kind:
        if not isinstance(value := self.json().get(key), kind):
            raise InputError(f"the request lacks its '{key}'")
        return value


class Routes:
    """A method for each address. Most answer with the state that they leave."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench, self._views = workbench, Views(workbench)
        self._lock = threading.Lock()

    def app(self) -> Starlette:
        table: dict[str, Callable[[Call], Response]] = {
            "GET /": lambda _: HTMLResponse(live_page()),
            "GET /state": lambda _: self._state(with_form=True),
            "GET /progress": lambda _: _json({"progress": self._views.progress()}),
            "GET /fronts": lambda _: _json({"html": self._views.fronts()}),
            "GET /download": self._download,
            "PUT /form": self._set_form,
            "PUT /file": self._set_file,
            "DELETE /file": self._drop_file,
            "POST /role": self._set_role,
            "POST /sheet": self._set_sheet,
            "POST /choice": self._take_choice,
            "DELETE /choice": self._undo_choices,
            "POST /find": self._find,
            "POST /search-on": self._search_on,
            "POST /lay-over": self._lay_over,
            "POST /stop": self._stop,
        }
        return Starlette(routes=[self._route(address, answer) for address, answer in table.items()])

    def _route(self, address: str, answer: Callable[[Call], Response]) -> Route:
        method, path = address.split()

        def locked(call: Call) -> Response:
            try:
                with self._lock:
                    return answer(call)
            except MocutError as error:
                return _json({"error": in_page_words(str(error))}, 400)

        async def endpoint(request: Request) -> Response:
            try:
                body = await _body(request)
            except ClientDisconnect:
                return Response(status_code=400)
            if body is None:
                return _json({"error": f"The file is too large: {SIZE_LIMIT}."}, 413)
            return await run_in_threadpool(locked, Call(request.query_params, body))

        return Route(path, endpoint, methods=[method])

    def _state(self, *, with_form: bool = False) -> Response:
        form = {"form": self._workbench.order.form()} if with_form else {}
        return _json({**form, "order": self._views.order(), "progress": self._views.progress()})

    def _set_form(self, call: Call) -> Response:
        self._workbench.change(self._workbench.order.with_form(call.json()))
        return self._state()

    def _set_file(self, call: Call) -> Response:
        upload = Content(call.query.get("name", "")[-_LONGEST_NAME:] or "the file", call.body)
        if _upload_kind(call) == "pieces":
            self._workbench.open(upload)
        else:
            self._workbench.change(self._workbench.order.with_file("stock", upload))
        return self._state(with_form=True)

    def _drop_file(self, call: Call) -> Response:
        self._workbench.change(self._workbench.order.with_file(_upload_kind(call), None))
        return self._state()

    def _set_role(self, call: Call) -> Response:
        workbench, kind = self._workbench, call.value("table", str)
        table = next((table for table in workbench.checked.reading.tables if table.kind == kind), None)
        if table is None:
            raise InputError("there is no such table")
        workbench.change(workbench.order.with_role(table, call.value("column", int), call.value("role", str)))
        return self._state()

    def _set_sheet(self, call: Call) -> Response:
        sheet = call.value("sheet", str)
        self._workbench.change(replace(self._workbench.order, settled={"sheet": sheet} if sheet else {}))
        return self._state()

    def _take_choice(self, call: Call) -> Response:
        choices, number = self._workbench.checked.reading.choices, call.value("choice", int)
        if not 0 <= number < len(choices):
            raise InputError("there is no such choice")
        self._workbench.change(self._workbench.order.with_settled(choices[number].options))
        return self._state(with_form=True)

    def _undo_choices(self, _: Call) -> Response:
        self._workbench.change(replace(self._workbench.order, settled={}))
        return self._state()

    def _find(self, _: Call) -> Response:
        self._workbench.find_plans()
        return self._state()

    def _search_on(self, call: Call) -> Response:
        self._workbench.search_on(call.value("front", int), call.value("region", dict))
        return self._state()

    def _lay_over(self, call: Call) -> Response:
        self._workbench.lay_over(call.value("front", int))
        return self._state()

    def _stop(self, _: Call) -> Response:
        self._workbench.stop()
        return self._state()

    def _download(self, call: Call) -> Response:
        if call.query.get("fronts") != self._views.progress().get("fronts"):
            raise InputError("these plans have been replaced, perhaps in another tab: reload the page")
        results = [found.result for _, found in sorted(self._workbench.fronts.items())]
        content = download(call.query.get("what", ""), results, call.query.get("plans", "").split(","))
        return Response(content, media_type="application/octet-stream")


def _upload_kind(call: Call) -> str:
    if (kind := call.query.get("kind")) not in ("pieces", "stock"):
        raise InputError("a file lists pieces or stock")
    return kind


async def _body(request: Request) -> bytes | None:
    """All of a request's body, or None as soon as it is known to be over the limit."""
    if int(request.headers.get("content-length", 0)) > MAX_FILE_BYTES:
        return None
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_FILE_BYTES:
            return None
    return bytes(body)


def _json(data: object, status: int = 200) -> Response:
    return Response(json.dumps(data), status, media_type="application/json")
