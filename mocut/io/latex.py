"""Tables as LaTeX, for the packages booktabs and graphicx."""

import re
from collections.abc import Iterable

from mocut.display.comparisons import Listing

_SPELLINGS = {
    **{special: "\\" + special for special in "&%$#_{}"},
    # In braces, or the line break before a row would take these for its own arguments.
    **{special: f"{{{special}}}" for special in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "–": "--",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "χ": r"$\chi$",
}
_WITH_RANGE = re.compile(r"(\S+) (\(\S+–\S+\))")


def latex(listings: Iterable[Listing], notes: Iterable[str]) -> str:
    """A `table` for each listing, under the notes as comments."""
    comments = [f"% {_one_line(note)}" for note in (r"Needs \usepackage{booktabs,graphicx}.", *notes)]
    return "\n\n".join(["\n".join(comments), *map(_latex_table, listings)]) + "\n"


def latex_text(text: str) -> str:
    """A user's text as LaTeX that prints it, and runs none of it."""
    apart = re.sub(r"-(?=-)", "-\0", _one_line(text))
    return "".join(_SPELLINGS.get(character, character) for character in apart).replace("\0", "{}")


def _one_line(text: str) -> str:
    # TeX reads ^^M as the end of a line in some places, and a comment must not end early.
    return " ".join("".join(c if c.isprintable() else " " for c in text).split()).replace("^^", "^ ^")


def _latex_table(listing: Listing) -> str:
    header, *rows = listing.rows
    columns = "l" * listing.words + "r" * (len(header) - listing.words)
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\belowcaptionskip}{4pt}",
        rf"\caption{{{latex_text(listing.title)}.}}",
        # A table that is too wide for the line shrinks to fit.
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        _latex_row(map(_latex_heading, header)),
        r"\midrule",
        *(_latex_row(_latex_cell(cell, place >= listing.words) for place, cell in enumerate(row)) for row in rows),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines)


def _latex_row(cells: Iterable[str]) -> str:
    # The braces keep a rule from taking a leading bracket for its option.
    return "{}" + " & ".join(cells) + r" \\"


def _latex_heading(text: str) -> str:
    """A long heading takes two lines, to keep the table within the page."""
    breaks = [match.end() for match in re.finditer("[ :]", text)]
    if len(text) <= 10 or not breaks:
        return latex_text(text)
    middle = min(breaks, key=lambda place: abs(place - len(text) / 2))
    return _stacked("b", latex_text(text[:middle]), latex_text(text[middle:]))


def _latex_cell(text: str, numeric: bool) -> str:
    if numeric and (parts := _WITH_RANGE.fullmatch(text)):
        return _stacked("t", latex_text(parts[1]), rf"\tiny {latex_text(parts[2])}")
    return latex_text(text)


def _stacked(anchor: str, upper: str, lower: str) -> str:
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}r@{{}}}}{upper}\\{lower}\end{{tabular}}"
