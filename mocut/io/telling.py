"""What a reader tells of its work: notes, doubts, how it took each column, and ways out of an error."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mocut.model.errors import InputError

_MOST_REMARKS = 200


class Hint(NamedTuple):
    """Keywords of `read_jobs` that may help, and when or how they do. A hint is tried before a user sees it."""

    options: Mapping[str, Any]
    text: str = ""


class UnsettledError(InputError):
    """The file leaves something open that an option can settle. `otherwise` is the advice if no hint works."""

    def __init__(self, message: str, hints: Iterable[Hint], otherwise: str = "") -> None:
        super().__init__(message)
        self.hints = list(hints)
        self.otherwise = otherwise


class NoStockError(InputError):
    """All was read, but there is nothing to cut from."""


class ColumnTold(NamedTuple):
    """One column, numbered from 1, with its first values. `roles` is empty if it is not used."""

    number: int
    header: str
    samples: tuple[str, ...]
    roles: tuple[str, ...]


class Table(NamedTuple):
    """The columns under one header. `kind` is "pieces" or "stock"."""

    source: str
    sheet: str | None
    row: int
    kind: str
    columns: tuple[ColumnTold, ...]


class Remark(NamedTuple):
    text: str
    is_doubt: bool
    hint: Hint | None


@dataclass
class Say:
    """Collects what is said of a file. Call it with a note."""

    source: str = ""
    prefix: str = ""
    listens: bool = True
    remarks: dict[str, Remark] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)

    def __call__(self, text: str, hint: Hint | None = None) -> None:
        self._keep(Remark(self.prefix + text, False, hint))

    def doubt(self, text: str, hint: Hint | None = None) -> None:
        """Say what may have been misread."""
        self._keep(Remark(self.prefix + text, True, hint))

    def of_stock_file(self, name: str) -> "Say":
        """A Say that collects in the same place, and names the file."""
        return replace(self, source=name, prefix=f"{name}: ", sheets=[])

    def _keep(self, remark: Remark) -> None:
        if not self.listens:
            return
        if len(self.remarks) >= _MOST_REMARKS * (1 + remark.is_doubt):
            remark = Remark(f"further {'doubts' if remark.is_doubt else 'notes'} are left out", remark.is_doubt, None)
        self.remarks.setdefault(remark.text, remark)


SILENT = Say(listens=False)
