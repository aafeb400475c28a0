"""The columns whose headers say that they describe the stock."""

from mocut.io.lists import header_words as known
from mocut.io.lists.describing import Describer
from mocut.io.lists.descriptions import LEAST_PRODUCT_SIDE, are_concrete_sizes, are_product_sizes, description
from mocut.io.lists.grid import Grid
from mocut.io.materials import ANY_ASPECT, NAMING
from mocut.io.roles import column_named
from mocut.io.vocabulary import holds, says

_SIDES = ("width", "height")
_THICKEST_WALL = 50
_RAW = f"{known.RAW}|cutting"


def describe_by_headers(describer: Describer) -> None:
    """Add the columns that are headed as describing stock, and then those that the user named."""
    layout, grid = describer.layout, describer.grid
    named = [column for name in layout.named.material if (column := column_named(grid.titles, name)) is not None]
    free = [column for column in layout.free() if column not in layout.spent and layout.named.finds_materials]
    aspects = {column: aspect for column in free if (aspect := _column_aspect(grid, column))}
    raw = {column: aspect for column, aspect in aspects.items() if holds(_RAW, grid.titles[column])}
    for column in sorted(aspects, key=lambda column: _naming_rank(aspects[column], grid.titles[column])):
        aspect, texts = aspects[column], describer.texts(column)
        # The saw cuts the raw size, whatever the finished one.
        is_finished = aspect in raw.values() and aspect not in NAMING and column not in raw
        if is_finished or _is_mass(grid, column) or _is_of_product(describer, column, aspects):
            layout.spent.add(column)
        elif aspect != "weight per length":
            describer.add(column, aspect, describer.without_lengths(texts) if aspect in ("size", "profile") else texts)
    if layout.roll_length is not None and layout.roll_length in free:
        describer.add(layout.roll_length, "roll length", describer.texts(layout.roll_length))
    for column in dict.fromkeys(named):
        if column not in describer.columns:
            describer.add(column, grid.headers[column].aspect or "material", describer.texts(column))


def _column_aspect(grid: Grid, column: int) -> str | None:
    found, values = grid.headers[column], grid.values(column)
    if says("material [0-9]+", found.words):
        return ANY_ASPECT
    if found.aspect or not values:
        return found.aspect
    has_size = any(each.aspect in ("size", "diameter", "profile") for each in grid.headers)
    if says(f"{known.STOCK_NOUN}|{known.PIECE_NOUN}", found.words) and not grid.is_whole(column):
        is_kind = len(set(values)) < len(values) or says(known.STOCK_NOUN, found.words)
        return (
            ANY_ASPECT if is_kind and not has_size and not (found.words == "stock" and grid.has_units(column)) else None
        )
    if column not in grid.numeric or _is_leg(grid, column):
        return None
    if found.words == "pn" and any(each.aspect == "diameter" for each in grid.headers):
        return ANY_ASPECT  # a pipe's pressure rating, and no part number
    if says("wall|wt", found.words) and max(grid.numbers(column), default=0) < _THICKEST_WALL:
        return "thickness" if has_size and (found.words == "wall" or found.unit) else None
    if says("x|y|z", found.words) and not has_size and max(grid.numbers(column), default=0) < LEAST_PRODUCT_SIDE:
        return {"x": "width", "y": "height", "z": "thickness"}[found.words]  # of a bounding box
    return known.LETTER_ASPECTS.get(found.words)


def _is_mass(grid: Grid, column: int) -> bool:
    """Whether "Mass" is a weight, and not the German for a size."""
    is_weight = all(value[0].isdigit() and not description(value).has("section") for value in grid.values(column))
    return (
        holds("mass", grid.titles[column])
        and "ß" not in grid.titles[column]
        and is_weight
        and not grid.has_units(column)
    )


def _is_leg(grid: Grid, column: int) -> bool:
    """A, B, C and so on are the legs of a bent bar. A diameter d stands apart from them."""
    letters = [each.words for each in grid.headers]
    if "a" not in letters or "b" not in letters:
        return False
    first = letters.index("a")
    is_bent = (
        "c" in letters or any(each.aspect in ("diameter", "size") for each in grid.headers) or "d" in letters[:first]
    )
    return is_bent and first <= column and all(len(each) <= 3 for each in letters[first:column])


def _is_of_product(describer: Describer, column: int, aspects: dict[int, str]) -> bool:
    """Whether a width, height or size is that of the window or frame which the pieces go round."""
    grid, length = describer.grid, describer.layout.columns["length"]
    if aspects[column] == "size" and column in grid.numeric:
        return grid.are_equal(column, length)
    if aspects[column] == "size":
        texts = describer.texts(column)
        return are_product_sizes(texts, describer.lengths) or (
            "diameter" in aspects.values() and are_concrete_sizes(texts)
        )
    sides = [each for each, aspect in aspects.items() if aspect in _SIDES]
    if column not in sides or grid.headers[length].aspect in _SIDES:
        return column in sides
    if len(sides) < 2:
        return False
    sizes = ["x".join(pair) for pair in zip(*map(describer.texts, sides[:2]), strict=True)]
    is_large = all(min(grid.numbers(side), default=0) >= LEAST_PRODUCT_SIDE for side in sides)
    near = sum(
        any(one and side and 0.75 * side.value < one.value < 1.35 * side.value for side in rest)
        for one, *rest in zip(grid.amounts(length), *map(grid.amounts, sides), strict=True)
    )
    has_profile = "profile" in aspects.values()
    return is_large or (has_profile and 2 * near > len(grid.rows)) or are_product_sizes(sizes, describer.lengths)


def _naming_rank(aspect: str, title: str) -> int:
    """Of several columns of materials, the one with the lowest rank names the job."""
    patterns = known.NAMING_HEADERS.get(aspect, [])
    return next((rank for rank, pattern in enumerate(patterns) if says(pattern, title)), len(patterns))
