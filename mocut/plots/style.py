"""The look that all plots share, and the escaping that keeps labels text."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go

INK = "#1c2733"
MUTED = "#5b6876"
GRID = "rgba(28, 39, 51, 0.1)"  # see-through, since plotly draws its grid over the bounds
ACCENT = "#005a9c"
BOUND = "#a8480b"
UNDER_FLOOR = "rgba(214, 118, 44, 0.13)"
BALANCED = "#b0247a"
OFFCUT = "#8a95a1"
KEPT = "#1b7a55"
SCALE = "Viridis"
FONT = "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, Arial, sans-serif"

# From Paul Tol's light and pale schemes, made for dark text and for colour-blind readers. Each further dozen items
# takes the next texture. Even those run out, so a piece is always named as well.
ITEM_COLOURS = (
    "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff",
    "#bbcc33", "#c2a5cf", "#fdb366", "#ccddaa", "#bbccee", "#ffcccc",
)  # fmt: skip
ITEM_TEXTURES = ("", "-", "|", ".", "/", "\\", "x", "+")  # plotly's names, drawn again in sheet.css

# Okabe & Ito's colours. Each goes with a symbol and a dash, so that colour is never the only cue.
_METHOD_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#555555", "#d55e00", "#56b4e9")
_METHOD_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star", "hexagram")
_METHOD_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")

HOVER = "%{hovertext}<extra></extra>"


def text(label: str) -> str:
    """A user's text as plotly must be given it, since plotly reads tags, entities, templates and TeX."""
    return escape(label, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def shortened(label: str, width: int) -> str:
    """A label on one line of at most `width` characters, for an axis."""
    line = " ".join(label.split())
    return line if len(line) <= width else line[: width - 1] + "…"


def item_colour(index: int) -> str:
    """An item's colour, the same in every plan of its job."""
    return ITEM_COLOURS[index % len(ITEM_COLOURS)]


def item_texture(index: int) -> str:
    """An item's texture, which tells it from the others of its colour."""
    return ITEM_TEXTURES[index // len(ITEM_COLOURS) % len(ITEM_TEXTURES)]


def item_paint(items: Sequence[int]) -> dict[str, Any]:
    """The colours and textures of a trace with a bar for each of these items."""
    colours = list(map(item_colour, items))
    textures = {"shape": list(map(item_texture, items)), "bgcolor": colours, "fgcolor": INK, "fgopacity": 0.3}
    return {"color": colours, "pattern": {**textures, "size": 7, "solidity": 0.25}}


def method_line(index: int) -> dict[str, Any]:
    """The line of the method at this place in a comparison."""
    colour = _METHOD_COLOURS[index % len(_METHOD_COLOURS)]
    return {"color": colour, "dash": _METHOD_DASHES[index % len(_METHOD_DASHES)], "width": 1.5}


def method_marker(index: int) -> dict[str, Any]:
    """The marker of the method at this place in a comparison."""
    return {"color": method_line(index)["color"], "symbol": _METHOD_SYMBOLS[index % len(_METHOD_SYMBOLS)]}


def nested_marker(index: int) -> dict[str, Any]:
    """The same where methods may meet in a point: the first is a dot, and each later one a larger outline around it."""
    marker = method_marker(index)
    outline = {"symbol": marker["symbol"] + "-open" * (index > 0), "line_width": 2 * (index > 0)}
    return {**marker, **outline, "size": 10 + 3 * min(index, 4)}


def log_axis(values: Sequence[float]) -> dict[str, Any]:
    """A log axis with a tick at powers of ten, or a linear one for values too close together to need it."""
    if not values or not 0 < 100 * min(values) <= max(values):
        return {"type": "linear", "nticks": 6}
    return {"type": "log", "dtick": 1 if max(values) < 1e6 * min(values) else 2}


def colour_bar(title: str) -> dict[str, Any]:
    """A colour bar under the plot, where it takes no width from a narrow screen."""
    return {
        "title": {"text": text(title), "side": "right", "font": {"size": 13}},
        "orientation": "h",
        "thickness": 9,
        "len": 300,
        "lenmode": "pixels",
        "nticks": 4,
        "outlinewidth": 0,
        "exponentformat": "none",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
    }


def new_figure(title: str | None, **layout: Any) -> go.Figure:
    """An empty figure in the house style."""
    axis = {
        "gridcolor": GRID,
        "linecolor": MUTED,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "none",
        "title": {"standoff": 8, "font": {"size": 13}},
    }
    house = {
        "font": {"family": FONT, "color": INK, "size": 13},
        "title": {"x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 12}},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "xaxis": axis,
        "yaxis": axis,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": MUTED, "font": {"color": INK}, "align": "left"},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "margin": {"l": 10, "r": 10, "t": 70, "b": 10},
    }
    return go.Figure(layout={"template": {"layout": house}, "title": {"text": title and text(title)}, **layout})
