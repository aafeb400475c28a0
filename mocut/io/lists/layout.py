"""Which column of a table is which."""

from dataclasses import dataclass, field

from mocut.io.lists.grid import Grid
from mocut.io.roles import REPEATABLE, Name, Named
from mocut.io.telling import Hint, Say


@dataclass
class Layout:
    """The column of each role, counted from 0, in a table of "pieces" or "stock".

    `ignored` are the columns that the user left out, and `spent` those that are known not to describe stock.
    """

    grid: Grid
    kind: str
    named: Named
    say: Say
    columns: dict[str, int] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)
    spent: set[int] = field(default_factory=set)
    measure_above: str | None = None  # from a remark such as "All quantities in kg"
    roll_length: int | None = None

    def free(self) -> list[int]:
        """The columns that have no role yet."""
        taken = {*self.columns.values(), *self.ignored}
        return [column for column in self.grid.columns if column not in taken]

    def ranked(self, role: str) -> dict[int, int]:
        """The free columns whose header may mean a role, with its rank."""
        headers = self.grid.headers
        return {column: headers[column].ranks[role] for column in self.free() if role in headers[column].ranks}

    def hint(self, role: str, column: int | None, text: str = "") -> Hint:
        """The option that gives a column a role."""
        role = f"stock_{role}" if self.kind == "stock" and role in ("length", "quantity") else role
        name: Name = "none" if column is None else column + 1
        if column is not None and role in REPEATABLE and self.say.tables:
            # A number would mean a column of the first table.
            name = " ".join(self.grid.titles[column].split())
        return Hint({"columns": {role: name}}, text)

    def unit(self, role: str) -> str | None:
        return self.grid.headers[self.columns[role]].unit if role in self.columns else None


def best_ranked(ranks: dict[int, int]) -> list[int]:
    return [column for column, rank in ranks.items() if rank == min(ranks.values())]
