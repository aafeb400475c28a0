"""Filling the templates. Whatever goes into one is escaped, unless it is marked here as our own markup."""

from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files
from typing import Any

import plotly.graph_objects as go
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from mocut.display.summary import counted
from mocut.plots import style
from mocut.plots.plane import Plane, y_axes

_STYLES = ("page.css", "ranges.css", "sheet.css", "print.css")
_SCRIPTS = ("text.js", "charts.js", "ranges.js", "sheet.js", "cut_list.js", "side_by_side.js", "front.js")
_THEME = {
    "ink": style.INK,
    "muted": style.MUTED,
    "grid": style.GRID,
    "accent": style.ACCENT,
    "balanced": style.BALANCED,
    "bound": style.BOUND,
    "offcut": style.OFFCUT,
    "kept": style.KEPT,
    "font": style.FONT,
}


@dataclass(frozen=True)
class Chart:
    """A figure for the page. `ranges` holds the layout changes for the whole view and the close-up, if it has one."""

    id: str
    figure: dict[str, Any]
    height: int
    ranges: list[dict[str, Any]]
    starts_close: bool


def chart(div_id: str, figure: go.Figure, view: Plane | None = None, *, starts_close: bool = False) -> Chart:
    """A figure made ready for the page, which gives it a heading of its own."""
    figure.update_layout(title_text="", margin_t=50 if figure.data[0].type == "parcoords" else 30)
    ranges = [_axis_changes(view, shown) for shown in (view.y_range, view.close_up)] if view and view.close_up else []
    if ranges and starts_close:
        figure.plotly_relayout(ranges[1])
    return Chart(div_id, figure.to_dict(), figure.layout.height, ranges, starts_close)


def _axis_changes(view: Plane, shown: tuple[float, float]) -> dict[str, Any]:
    return {f"{axis}.{key}": value for axis, scale in y_axes(view, shown).items() for key, value in scale.items()}


@dataclass(frozen=True)
class Templates:
    """The report's templates, styles and scripts, and those that another package adds to them.

    Each package has them in its folders `templates` and `static`. `assets` pairs it with its styles and scripts.
    """

    assets: tuple[tuple[str, tuple[str, ...]], ...]

    def extended(self, package: str, *names: str) -> "Templates":
        return Templates((*self.assets, (package, names)))

    def fragment(self, template: str, **values: object) -> Markup:
        """A filled template."""
        return Markup(self._environment.get_template(template).render(values))

    def page(self, template: str, **values: object) -> str:
        """A filled template that extends page.html."""
        colours = [f".c{index} {{ --colour: {colour}; }}" for index, colour in enumerate(style.ITEM_COLOURS)]
        styles = Markup("\n".join(self._static(".css") + colours))
        scripts = [Markup(script) for script in (get_plotlyjs(), *self._static(".js"))]
        return str(self.fragment(template, theme=_THEME, styles=styles, scripts=scripts, **values))

    def _static(self, suffix: str) -> list[str]:
        return [
            (files(package) / "static" / name).read_text(encoding="utf-8")
            for package, names in self.assets
            for name in names
            if name.endswith(suffix)
        ]

    @cached_property
    def _environment(self) -> Environment:
        environment = Environment(
            loader=ChoiceLoader([PackageLoader(package) for package, _ in self.assets]),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.globals["counted"] = counted
        return environment


REPORT = Templates((("mocut.plots.report", _STYLES + _SCRIPTS),))
fragment, page = REPORT.fragment, REPORT.page
