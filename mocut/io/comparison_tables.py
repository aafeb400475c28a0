"""The tables of comparisons and studies as files: CSV with the bare numbers, and LaTeX as they are shown."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields
from typing import Any

from mocut.display.comparisons import failure_lines, listings_of
from mocut.io.atomic import FilePath, path_name, write_text
from mocut.io.cut_list import safe_cell
from mocut.io.latex import latex
from mocut.io.results import one_or_more
from mocut.model.comparison import MEASURES, Comparison, PairedTest, Score, Study
from mocut.model.errors import InputError

Sources = Sequence[Comparison | Study]


def write_tables(source: Comparison | Iterable[Comparison] | Study, path: FilePath) -> None:
    """Write the tables of a comparison or a study.

    Args:
        source: A comparison, several of them, or a study.
        path: A name that ends in .tex gets every table as LaTeX, for the packages booktabs and graphicx. One that
            ends in .csv gets a row per job and method, with the median and the range of each measure.
    """
    check_tables_path(path)
    sources: Sources = [source] if isinstance(source, Study) else one_or_more(source, Comparison)
    write_text(path, tables_latex(sources) if _suffix(path) == ".tex" else summary_csv(sources))


def check_tables_path(path: FilePath) -> None:
    """Refuse a name that says neither LaTeX nor CSV."""
    if _suffix(path) not in (".tex", ".csv"):
        raise InputError(f"cannot write {path_name(path)}: the name of a file of tables ends in .tex or .csv")


def tables_latex(sources: Sources) -> str:
    """Every table, with its job's name in the caption."""
    parts = []
    for source in sources:
        name = f"{source.job.name}: " if isinstance(source, Comparison) and source.job.name else ""
        listings = [listing._replace(title=name + listing.title) for listing in listings_of(source)]
        parts.append(latex(listings, [*source.notes(), *failure_lines(source.failures)]))
    return "\n".join(parts)


def summary_csv(sources: Sources) -> str:
    """A row per job and method. Failures have their rows too."""
    spreads = [f"{name}{end}" for name in MEASURES for end in ("", "_low", "_high")]
    rows = [row for source in sources for row in _summary_rows(source)]
    return _csv(["job", "method", "runs", *spreads, "budget", "failures"], rows)


def runs_csv(source: Comparison | Study) -> str:
    """A row per run."""
    failed = [{**asdict(failure), "stopped": failure.kind} for failure in source.failures]
    return _csv([*(field.name for field in fields(Score)), "message"], [*source.records(), *failed])


def paired_tests_csv(study: Study) -> str:
    """A row per paired test."""
    return _csv([field.name for field in fields(PairedTest)], [asdict(test) for test in study.tests])


def ranks_csv(study: Study) -> str:
    """A row per measure and method."""
    rows = [
        {**vars(ranking), "method": method, "mean_rank": rank}
        for ranking in study.rankings
        for method, rank in ranking.ranks.items()
    ]
    return _csv(["measure", "method", "mean_rank", "jobs", "p", "critical_distance"], rows)


def _suffix(path: FilePath) -> str:
    return os.path.splitext(path)[1].lower()


def _summary_rows(source: Comparison | Study) -> list[dict[str, Any]]:
    rows: dict[tuple[str, str | None], dict[str, Any]] = {(s.job, s.method): s.record() for s in source.summaries}
    for job, method in dict.fromkeys((failure.job, failure.method) for failure in source.failures):
        own = (failure for failure in source.failures if (failure.job, failure.method) == (job, method))
        row = rows.setdefault((job, method), {"job": job, "method": method, "runs": 0})
        row["failures"] = "; ".join(failure_lines(own))
    return sorted(rows.values(), key=lambda row: row["job"])


def _csv(header: Sequence[str], records: Sequence[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_field(record.get(name)) for name in header] for record in records)
    return text.getvalue()


def _field(value: object) -> object:
    if isinstance(value, str):
        # Some spreadsheets split at semicolons, whatever the quotes.
        return ";".join(map(safe_cell, value.split(";")))
    return f"{value:.12g}" if isinstance(value, float) else value
