"""The fields of the page's form, and messages put in their words."""

import re
from typing import NamedTuple

from mocut.io.roles import PIECE_ROLES, STOCK_ROLES, as_list
from mocut.io.telling import Hint
from mocut.model.errors import PARTIAL_HINT
from mocut.model.figures import FIGURES


class Field(NamedTuple):
    """A text field. Its `name` is the keyword of `read_jobs` that it sets."""

    name: str
    label: str
    placeholder: str
    hint: str


SAW = (
    Field("kerf", "Kerf", "0", "The width of the saw cut"),
    Field("end_trim", "End trim", "0", "Lost from every bar, both ends together"),
    Field("min_offcut", "Keep offcuts from", "none", "An offcut this long goes back into store"),
)
RULES = (
    Field("max_open", "Most open items", "any", "Started but not finished"),
    Field("max_stacks", "Most stacks", "any", "Items in work at once"),
    Field("max_patterns", "Most patterns", "any", "Different ways to cut a bar"),
    Field("max_pieces", "Most pieces a bar", "any", "The number of knives"),
    Field("max_distinct", "Most items a bar", "any", "Different ones"),
    Field("max_scrap", "Longest scrap", "any", "Unless it is long enough to keep"),
    Field("bundle", "Bundle", "1", "Bars that are cut together"),
    Field("surplus", "Extra pieces", "none", "Such as 5%, or any"),
    Field("unit", "Unit", "as listed", "Such as mm, m or in"),
    Field("decimal", "Decimal mark", "as listed", "Type point or comma"),
    Field("encoding", "File encoding", "as found", "Such as cp1250"),
)
SWITCHES = {"partial": "Cut what the stock allows", "mix": "Let materials share bars"}

TIME_LIMITS = {"": "Automatic", "10": "10 seconds", "30": "30 seconds", "60": "1 minute", "300": "5 minutes"}

# Last trim comes last, since it is there to break ties.
COMMON_OBJECTIVES = ("open_items", "patterns", "setups", "last_trim")
OBJECTIVES = (*COMMON_OBJECTIVES[:-1], *(name for name in FIGURES if name not in COMMON_OBJECTIVES), "last_trim")

_ROLE_LABELS = {
    "ignore": "Not used",
    "members": "Times over",
    "enabled": "To cut or not",
    "max_quantity": "Most pieces",
    "stock_quantity": "Bars in store",
    "cost": "Price",
}
ROLE_MENUS = {
    kind: {role: _ROLE_LABELS.get(role, role.replace("_", " ").capitalize()) for role in roles}
    for kind, roles in (
        ("pieces", ("ignore", *PIECE_ROLES[:3], "material", *PIECE_ROLES[3:], *STOCK_ROLES)),
        ("stock", ("ignore", *STOCK_ROLES, "material")),
    )
}

_PARTIAL_HINT = "To cut a part, tick --partial under “Limits and rules”"
_LABELS = {field.name: field.label for field in (*SAW, *RULES)} | SWITCHES
_LABELS |= {"stock": "Stock", "stock_file": "Stock", "time_limit": "Search time", "sheet": "Sheet"}


def in_page_words(message: str) -> str:
    """A message that was written for the command line, with each option called what the page calls it."""

    def field(found: re.Match[str]) -> str:
        label = _LABELS.get((found[1] or found[2]).replace("-", "_"))
        return f"“{label}”" if label else found[0]

    def column(found: re.Match[str]) -> str:
        return f"“{ROLE_MENUS['pieces'].get(found[1], found[1])}” for column "

    message = message.replace(", or give --item LENGTHxQUANTITY", "").replace(PARTIAL_HINT, _PARTIAL_HINT)
    message = re.sub(r"--column (\w+)=", column, message)
    message = re.sub(r"(?<![\w'-])--([a-z-]+)|(?<![\w'])((?:max|min|end)_[a-z]+)", field, message)
    # A message may begin with the name of a file, which must stay as it is.
    return message[:1].upper() + message[1:] if re.match(r"[a-z]+:? ", message) else message


def choice_text(choice: Hint) -> str:
    """A way to read a list, for the button that chooses it."""
    columns = choice.options.get("columns", {})
    settings = [f"{key.replace('_', ' ')}: {value}" for key, value in choice.options.items() if key != "columns"]
    roles = [f"{ROLE_MENUS['pieces'][role]}: column {name}" for role in columns for name in as_list(columns[role])]
    return in_page_words(f"{', '.join(roles + settings)} {choice.text}".strip())
