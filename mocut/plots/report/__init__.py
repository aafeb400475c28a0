"""The report: one HTML file that holds its own data, styles and scripts."""

from collections.abc import Iterable

from mocut.io.atomic import FilePath, write_text
from mocut.model.comparison import Comparison, Study
from mocut.model.errors import InputError
from mocut.model.result import Result
from mocut.plots.report.front_view import front_view
from mocut.plots.report.methods import comparison_page, study_page
from mocut.plots.report.rendering import page

__all__ = ["write_report"]


def write_report(source: Result | Iterable[Result] | Comparison | Study, path: FilePath) -> None:
    """Write a report: one HTML file that works offline.

    Args:
        source: A result, several (one per material), a comparison or a study.
        path: The file to write.
    """
    write_text(path, report_html(source))


def report_html(source: Result | Iterable[Result] | Comparison | Study) -> str:
    """The text of a report."""
    if isinstance(source, Comparison):
        html = comparison_page(source)
    elif isinstance(source, Study):
        html = study_page(source)
    else:
        results = list(source) if isinstance(source, Iterable) else [source]
        if not results or not all(isinstance(result, Result) for result in results):
            raise InputError("a report needs a result, a list of results, a comparison or a study")
        names = ["Cutting plans"] if len(results) == 1 else [f"Job {n}" for n in range(1, len(results) + 1)]
        views = [front_view(result, f"job-{n}", names[n - 1]) for n, result in enumerate(results, 1)]
        html = page("results.html", views=views)
    # A job may be named after a file whose name is not valid Unicode.
    return html.encode(errors="replace").decode()
