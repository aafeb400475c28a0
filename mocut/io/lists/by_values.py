"""The columns whose values show that they describe the stock."""

import re
from collections import defaultdict

from mocut.io.lists import header_words as known
from mocut.io.lists import stock_words
from mocut.io.lists.describing import Describer
from mocut.io.lists.descriptions import are_concrete_sizes, are_product_sizes, description, stock_in_texts
from mocut.io.lists.grid import cell, rough_amount
from mocut.io.materials import Material
from mocut.io.vocabulary import NO, PART, YES, folded, holds, says
from mocut.model.errors import quoted

_TEXTS_SAMPLED = 500
_MOST_KINDS = 12
_SAME_WEIGHT = 1.05
_BAR_DIAMETERS = {6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40}
_TYPE_LETTERS = ("THYR", "KLM")  # of reinforcing bars, and of copper pipes
_ANGLES = {0, 15, 22.5, 30, 45, 60, 67.5, 90, 135, 180}


def describe_by_values(describer: Describer) -> None:
    """Add the columns whose cells name stock, or repeat as those of stock do."""
    layout, grid = describer.layout, describer.grid
    if not layout.named.finds_materials:
        return
    taken = {*describer.columns, *layout.spent, *layout.ignored}
    label = [layout.columns["label"]] if "label" in layout.columns else []
    columns = [column for column in sorted([*layout.free(), *label]) if column not in taken and grid.values(column)]
    _by_filled_column(describer, columns)
    columns = [column for column in columns if column in grid.numeric or not _by_words(describer, column)]
    for column in columns:
        if column not in layout.spent and not grid.headers[column].measure:
            _by_repeats(describer, column)
    for column in columns:
        if grid.headers[column].aspect == "weight per length" and _weights_differ(describer, column):
            describer.add(column, "weight per length", describer.texts(column))


def _by_filled_column(describer: Describer, columns: list[int]) -> None:
    """A bar schedule may have a column for each diameter, and fill the one that applies."""
    titles = describer.grid.titles
    sections = {column: found[0] for column in columns if (found := stock_words.SECTION.search(titles[column]))}
    numbered = {
        c: re.search(r" ([0-9]{1,2})(?: ?mm)?(?: \(.*)?$", titles[c]) for c in describer.layout.ranked("total_length")
    }
    sections = sections or {column: f"Ø{found[1]}" for column, found in numbered.items() if found}
    describer.layout.spent |= set(sections)
    if len(sections) > 1 and not describer.has_sizes:
        filled = [[text for column, text in sections.items() if cell(row, column)] for row in describer.rows]
        if all(len(each) == 1 for each in filled):
            describer.add(min(sections), "filled column", [each[0] for each in filled])


def _by_words(describer: Describer, column: int) -> bool:
    """Take a column whose cells name stock, as "SHS 40x40x3" does."""
    found, texts = describer.grid.headers[column], describer.texts(column)
    is_name = found.ranks.get("label", known.SERIAL_LABEL) < 2 or says(f"{PART}|", found.words)
    is_remark = describer.layout.kind == "stock" and found.words == "label" and bool(describer.found)
    only_pure = is_remark or (not is_name and found.group in ("note", "neutral"))
    for profile in (each.texts for each in describer.found if each.aspect == "profile" and (is_name or only_pure)):
        # Beside a profile such as IPE 200, a name is only a name.
        texts = [text * (not re.search("[0-9]", size)) for text, size in zip(texts, profile, strict=True)]
    distinct = list(dict.fromkeys(filter(None, texts)))
    sample = distinct[:: len(distinct) // _TEXTS_SAMPLED + 1]
    if found.measure or (len(sample) < len(distinct) and not any(description(text).is_sure for text in sample)):
        return False
    texts = describer.without_lengths(texts)
    if are_product_sizes(texts, describer.lengths) or (
        "diameter" in describer.columns.values() and are_concrete_sizes(texts)
    ):
        describer.layout.spent.add(column)
        return False
    stock, doubtful = stock_in_texts(texts, only_pure, may_be_marks=is_name and found.ranks.get("label") != 1)
    phrases = set(filter(None, stock.values() if stock else [doubtful]))
    # Beside a column of materials, the oak in "Oak table leg" says nothing new.
    is_aside = len(phrases) == 1 and not description(min(phrases)).has("section", "shape", "measure")
    if is_name and is_aside and "material" in describer.columns.values():
        return False
    if doubtful:
        _doubt_joined(describer, column, f"{quoted(doubtful)} in {describer.grid.title(column)} may name other stock")
    if stock:
        aspect = "type" if found.group == "type" else "description"
        describer.add(column, aspect, [stock.get(text, "") for text in texts])
    return bool(stock)


def _by_repeats(describer: Describer, column: int) -> None:
    """Take a column of few values that are each shared by several lengths, as an article number is."""
    found, title = describer.grid.headers[column], describer.grid.title(column)
    is_open = found.group in ("article", "type", "numbered") or _is_description(describer, column)
    if not is_open and (found.is_known or len(found.words) == 1):
        return
    texts = describer.texts(column)
    lengths: dict[str, set[float | None]] = defaultdict(set)
    for text, length in zip(texts, describer.lengths, strict=True):
        lengths[folded(text)].add(length)
    values = [value for value in lengths if value]
    if not values or _is_plainly_no_stock(describer, column, values[:_TEXTS_SAMPLED]):
        return
    materials = describer.materials()
    splits = len(set(zip(materials, map(folded, texts), strict=True))) > len(set(materials))
    shared = sum(len(lengths[value]) > 1 for value in values)
    may_repeat = splits or found.group == "article"
    if _completes_sizes(describer, column, texts) or (
        may_repeat and _repeats_as_stock(describer, column, values, shared)
    ):
        if found.group == "article":
            # The article is the profile, whatever the parts that are made of it are called.
            describer.found = [
                each for each in describer.found if each.aspect != "description" or _any_sure(each.texts)
            ]
        describer.add(column, "type", texts)
        if splits:
            hint = describer.layout.hint("ignore", column, "lets them share bars")
            describer.layout.say.doubt(f"rows that differ in {title} were taken to be of different stock", hint)
    elif (
        splits
        and (2 * shared >= len(values) or not (found.is_known or _are_serials(values)))
        and len(values) <= _MOST_KINDS
        and not describer.has_sizes
    ):
        _doubt_joined(describer, column, f"rows differ in {title} but share bars")


def _is_description(describer: Describer, column: int) -> bool:
    """Whether a column is headed as a description, or as a name beside another that marks the parts."""
    headers = describer.grid.headers
    has_marks = any(holds("marks?|piecemark|pos", each.words) for each in headers)
    is_name = says(f"{PART}|name|designation", headers[column].words)
    return headers[column].ranks.get("label") == 1 or (is_name and has_marks)


def _repeats_as_stock(describer: Describer, column: int, values: list[str], shared: int) -> bool:
    """Whether a column describes stock, of whose `values` so many are `shared` by several lengths."""
    grid, found = describer.grid, describer.grid.headers[column]
    are_codes = all(re.search("[0-9]{3}|[0-9][a-z]", value) for value in values)
    if _is_profile_code(describer, column, values):
        return True
    if found.group == "article" and not holds(known.ANY_CODE, found.words):
        # One part has one length, so a number that several lengths share is the stock's.
        is_ware = holds("art[a-z]*|sku|die", found.words) and not describer.has_sizes
        is_stock_number = holds("art[a-z]*|sku|die", found.words) or not describer.has_sizes
        return (bool(shared) and is_stock_number) or (
            is_ware and all(re.search("[0-9]", value) for value in values) and not _are_serials(values)
        )
    if found.group == "type" and are_codes and not describer.has_sizes and column not in grid.numeric:
        return not _are_serials(values)
    if found.group == "type" and shared and any(holds(known.SLITTING, title) for title in grid.titles):
        return True  # a roll's diameter does not tell what is wound on it
    if describer.has_sizes or not shared:
        return False
    if found.group == "article":
        return True
    if found.group == "numbered" or _is_description(describer, column):
        return are_codes and not grid.is_whole(column)
    # In English we know the headers of stock, so mere words under another header are names of something else.
    is_foreign = not holds("length|width", grid.titles[describer.layout.columns["length"]]) or not grid.titles[column]
    has_evidence = found.is_known or are_codes or column in grid.numeric
    has_evidence = has_evidence or (is_foreign and shared > 1 and not describer.found)
    return 2 * shared >= len(values) and has_evidence


def _is_profile_code(describer: Describer, column: int, values: list[str]) -> bool:
    """Where a list gives a finish or the parts of windows, but no section, its codes are those of the profiles."""
    grid, label = describer.grid, describer.layout.columns.get("label")
    has_finish = bool({"colour", "finish"} & set(describer.columns.values()))
    names = [] if label is None else grid.values(label)
    return (
        grid.headers[column].group == "article"
        and (has_finish or any(holds(stock_words.WINDOW_PARTS, name) for name in names))
        and not describer.has_sizes
        and all(re.search("[0-9]{2}", value) for value in values)
        and not _are_serials(values)
    )


def _completes_sizes(describer: Describer, column: int, texts: list[str]) -> bool:
    """Whether a column looks like diameters, or adds to a size: W to 16x19, T to a bar of 12, or 240 to a width."""
    grid, aspects = describer.grid, describer.columns
    if column in grid.numeric and not grid.headers[column].is_known:
        numbers = set(grid.numbers(column))
        if numbers <= _BAR_DIAMETERS and numbers - _ANGLES - {10, 20, 40} and len(numbers) > 1:
            return not describer.has_sizes
        is_beside_side = any(aspects.get(column + step) in ("width", "thickness") for step in (-1, 1))
        return is_beside_side and len(aspects.keys() & set(grid.numeric)) == 1
    sizes = [each.texts[0] for each in describer.found if each.aspect in ("size", "description", "diameter")]
    are_bare = any(stock_words.CHAIN.fullmatch(size) and size[0].isdigit() for size in sizes)
    return (
        grid.headers[column].group == "type"
        and bool(sizes)
        and (are_bare or any(set(texts) <= set(letters) for letters in _TYPE_LETTERS))
    )


def _is_plainly_no_stock(describer: Describer, column: int, values: list[str]) -> bool:
    grid = describer.grid
    if column in grid.numeric and grid.headers[column].group != "article":
        numbers = set(grid.numbers(column))
        return numbers <= _ANGLES or (
            grid.is_whole(column) and (min(numbers) <= 1 or max(numbers) < min(_BAR_DIAMETERS))
        )
    dates = all(re.fullmatch("[0-9]+ [0-9]+ [0-9]+(?: .*)?", value) for value in values)
    parts = sum(description(value).has("part") and not description(value).has("shape") for value in values)
    return (
        dates
        or all(says(f"{YES}|{NO}|[lr]h?", value) for value in values)
        or 2 * parts > len(values)
        or (parts > 1 and 3 * parts >= len(values))
    )


def _weights_differ(describer: Describer, column: int) -> bool:
    """Whether rows that are alike so far differ in their weight per length by more than rounding."""
    weights: dict[Material, set[float]] = defaultdict(set)
    for material, row in zip(describer.materials(), describer.rows, strict=True):
        if (found := rough_amount(cell(row, column), describer.grid.mark or ".")) and found.value:
            weights[material].add(found.value)
    return any(max(each) > _SAME_WEIGHT * min(each) for each in weights.values())


def _doubt_joined(describer: Describer, column: int, text: str) -> None:
    describer.layout.say.doubt(text, describer.layout.hint("material", column, "keeps its values apart"))


def _are_serials(values: list[str]) -> bool:
    numbers = {int(digits) for value in values if (digits := re.sub("[^0-9]", "", value))}
    return 2 * sum(number + 1 in numbers for number in numbers) >= len(numbers) - 1 > 0


def _any_sure(texts: list[str]) -> bool:
    return any(description(text).is_sure for text in set(texts))
