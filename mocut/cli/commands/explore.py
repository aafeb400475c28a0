"""`mocut explore`."""

import re
import threading
import webbrowser
from argparse import Namespace
from pathlib import Path

from mocut.cli.console import Console
from mocut.cli.inputs import reading_options
from mocut.explorer.order import Order, StockRow
from mocut.explorer.server import ExplorerServer
from mocut.explorer.workbench import Workbench
from mocut.io.source import Content, at, read_bytes, source_name


def run(options: Namespace, console: Console) -> None:
    server = ExplorerServer(_workbench(options), options.port)
    console.data(f"{server.url}\n")
    console.note("The explorer is at this address, for this machine only. Ctrl-C ends it, so download what you need.")
    if options.browser:
        # A browser that runs in the terminal would keep the server from answering it.
        threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
    server.run()


def _workbench(options: Namespace) -> Workbench:
    """The file and the options as if they had been put into the page, which is where their faults are then shown."""
    workbench = Workbench()
    if options.job is not None:
        workbench.open(_content(options.job))
    given = reading_options(options)
    stock = tuple(map(_stock_row, given.pop("stock", ())))
    order = Order(workbench.order.texts, stock, workbench.order.weighed, workbench.order.files)
    if path := given.pop("stock_file", None):
        order = order.with_file("stock", _content(path))
    workbench.change(order.with_settled(given))
    return workbench


def _content(path: str) -> Content:
    with at(source_name(path)):
        return Content(Path(source_name(path)).name, read_bytes(path))


def _stock_row(option: str) -> StockRow:
    rest, _, price = option.partition("@")
    length, *bars = re.split("[xX×*]", rest, maxsplit=1)
    return length, "".join(bars), price
