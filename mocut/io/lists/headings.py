"""Lines that stand above rows and name their stock, such as "Profile: IPE 200" or "Oak 45x95"."""

import re
from collections.abc import Mapping
from functools import lru_cache

from mocut.io.lists import stock_words
from mocut.io.lists.descriptions import description, is_size
from mocut.io.lists.headers import Cells, header
from mocut.io.materials import Material, Trait, is_part_of
from mocut.io.measures import is_length
from mocut.io.roles import HEADINGS, Named
from mocut.io.telling import Hint, Say
from mocut.io.vocabulary import SIGNATURE, folded, holds, says
from mocut.model.errors import quoted

_ASIDE = re.compile(
    r"[(\[][^)\]]*(?:cont|forts|suite|items?|pcs|pieces|stk|stück)[^)\]]*[)\]]|[-, ]*\bcont(?:inued|'?d)\.?$|: [0-9]+$",
    re.I,
)
_NAME = re.compile(r"(?:^|[\t,;|]|  | (?=[^\W\d]+ ?[:=]))\s*([^\W\d][^\t,;|:=0-9]{0,30}?) ?[:=]")
_TIMES = re.compile(r"(?:^|[ (])(?:[x×] ?([0-9]{1,4})|([0-9]{1,4}) ?(?:x|×|off|no|nos|sets?|mal))(?:[ .)]|$)", re.I)
_LONGEST_IN_WORDS = 8
_UNSURE = "heading"
_UNNAMED = frozenset({"heading size", "heading substance"})


class Headings:
    """The headings that hold for the next row. Each stays until another speaks of the same aspect."""

    def __init__(self, named: Named, say: Say) -> None:
        self._named, self._say = named, say
        self._active: dict[frozenset[str], Trait] = {}
        self.members: tuple[str, int] | None = None  # where a heading such as "Pad (4 off)" stands, and its number
        self._since_row: set[frozenset[str]] = set()
        self._last_named_stock = False
        self._began_without = False  # the first rows stood under no heading of stock
        self._unsure: str | None = None
        self._waiting: list[str] = []
        self._passed_over: list[str] = []

    def take(self, place: str, cells: Cells, aspects: Mapping[int, str], above_table: bool = False) -> bool:
        """Take a row without lengths if it names stock. `aspects` are those of the table's columns."""
        filled = [cell for cell in cells if cell]
        # Beside the section, a heading may carry a weight or a remark.
        of_stock = [cell for cell in filled if not above_table and not is_length(cell) and description(cell).is_sure]
        text = _ASIDE.sub("", " ".join(" ".join(of_stock or filled).split())).strip(" :*-=#")
        if says(f"(?:{SIGNATURE})(?: .*)?", text) or re.fullmatch("[0-9]?[0-9]?(?: ?/ ?[0-9])?", text):
            return False
        found: dict[frozenset[str], Trait] = {}
        if HEADINGS in self._named.material and not above_table:
            found = {frozenset({f"heading {len(self._since_row)}"}): Trait("named heading", text)}
        elif self._named.finds_materials:
            has_numbers = len(filled) > 1 and any(map(is_length, filled))
            found = {frozenset({trait.aspect}): trait for trait in _labelled(filled) or _in_columns(cells, aspects)}
            found = found or self._unlabelled(text, above_table, has_numbers)
        if not found:
            if not above_table and not holds("notes?|cont(?:inued|d)?", " ".join(filled)):
                times = _TIMES.search(" ".join(filled))
                self.members = (place, int(times[1] or times[2])) if times else None
            self._waiting.append(text)
            return False
        for covered, trait in found.items():
            earlier = [each for each in self._active if each & covered and each not in self._since_row]
            self._active = {each: old for each, old in self._active.items() if each not in earlier} | {covered: trait}
            self._since_row.add(covered)
        self._say(f"{place} names the stock of the rows below it: {quoted(' '.join(t.text for t in found.values()))}")
        return True

    def material(self, own: Material) -> Material:
        """A row's own material, and whatever the headings add to it."""
        if self._since_row or self._waiting:
            self._last_named_stock = any(each & _UNNAMED for each in self._since_row)
            if not self._since_row and not any(map(is_size, (*own, *self._active.values()))):
                self._passed_over += [text for text in self._waiting[-1:] if not description(text).has("part")]
            if self._unsure and not any(map(is_size, own)):
                self._say.doubt(f"the heading {quoted(self._unsure)} was taken to name stock")
            self._since_row, self._waiting, self._unsure = set(), [], None
        self._began_without = not self._active
        return _with_headings(own, tuple(self._active.values())) if self._active else own

    def tell(self) -> None:
        """Doubt the headings that may have named stock."""
        if len(names := list(dict.fromkeys(self._passed_over))) > 1:
            text = f"the rows under {quoted(names[0])} and {quoted(names[1])} share bars"
            self._say.doubt(text, Hint({"columns": {"material": HEADINGS}}, "keeps them apart"))

    def _unlabelled(self, text: str, above_table: bool, has_numbers: bool) -> dict[frozenset[str], Trait]:
        found = description(text)
        if len(found.words) > _LONGEST_IN_WORDS or holds("notes?|all|ltd|inc|gmbh|llc|co", text):
            return {}
        has_number = re.search("[0-9]{3}", text) and not re.search("[:/]|[0-9]+[-.][0-9]+[-.][0-9]", text)
        is_code = stock_words.CODE.fullmatch(text) or (has_number and len(found.words) <= 3 and not found.has("part"))
        is_in_place = not (self._began_without or (above_table and found.has("unknown"))) and len(found.words) <= 4
        is_sized = found.has("measure") and not found.has("unknown") and not holds(stock_words.PLACES, text)
        if found.is_pure or found.has("section") or is_sized or (found.is_sure and is_in_place):
            covered = {"heading substance"} if found.has("substance") else set()
            covered |= {"heading size"} if found.has("section", "shape", "measure") else set()
            text = found.text("unknown") if found.has("part") else text
            return {frozenset(covered): Trait(min(covered), text)}
        if (
            has_numbers
            or self._began_without
            or (above_table and (not is_code or re.search("(?:19|20)[0-9]{2}", text)))
        ):
            return {}
        if is_code or (self._last_named_stock and not self._since_row and not found.has("part")):
            self._unsure = None if above_table else text
            return {_UNNAMED: Trait(_UNSURE, text)}
        return {}


def _labelled(filled: Cells) -> list[Trait]:
    """The traits in "Profile: IPE 200, Grade: S355", in one cell or in several."""
    line = "\t".join(filled)
    if len(filled) % 2 == 0 and not re.search("[:=]", line):
        pairs = list(zip(filled[::2], filled[1::2], strict=True))
    elif names := list(_NAME.finditer(line[:300])):
        ends = [name.start() for name in names[1:]] + [len(line)]
        pairs = [(name[1], line[name.end() : end]) for name, end in zip(names, ends, strict=True)]
    else:
        pairs = [(line.partition(" ")[0], line.partition(" ")[2])] * (
            folded(line).partition(" ")[2] not in ("list", "liste")
        )
        pairs = [pair for pair in pairs if re.search("[0-9]", pair[1]) or holds("mou?lding|colou?r", pair[0])]
    traits = []
    for name, value in pairs:
        found, value = header(name.strip()), " ".join(value.split()).strip(" ,;|:")
        aspect = found.aspect or ("article" if found.group == "article" and holds("art[a-z]*|sku", name) else None)
        if aspect and value and not (aspect in ("profile", "material") and is_typed_piece(value)):
            traits.append(Trait(aspect, f"Ø{value}" if aspect == "diameter" and value[0].isdigit() else value))
    return traits


def is_typed_piece(text: str) -> bool:
    """Whether "Profile" before this text is the label of a piece, as in "Profile 1200 x 4"."""
    first, *more = re.split(" [x*@]|[x*@] ", text[:100])
    return len(more) == 1 and is_length(first)


def _in_columns(cells: Cells, aspects: Mapping[int, str]) -> list[Trait]:
    """The traits in a row that fills only columns which describe stock."""
    filled = {column: cell for column, cell in enumerate(cells) if cell}
    if not filled.keys() <= aspects.keys() or any(description(cell).has("part") for cell in filled.values()):
        return []
    return [Trait(aspects[column], _ASIDE.sub("", cell).strip()) for column, cell in filled.items()]


@lru_cache(maxsize=1024)
def _with_headings(own: Material, headings: Material) -> Material:
    """A row's own cells overrule a heading."""

    def is_overruled(trait: Trait) -> bool:
        has_own_size = trait.aspect == "heading size" and any(
            each.aspect == "profile" and is_size(each) for each in own
        )
        has_own_size = has_own_size or (trait.aspect == _UNSURE and any(map(is_size, own)))
        has_own_substance = trait.aspect == "heading substance" and any(
            each.aspect == "material" and not is_size(each) for each in own
        )
        return (
            has_own_size
            or has_own_substance
            or is_part_of(trait, own)
            or any(each.aspect == trait.aspect for each in own)
        )

    added = sorted((trait for trait in headings if not is_overruled(trait)), key=lambda trait: not is_size(trait))
    return (*added, *own) if any(map(is_size, added)) else (*own, *added)
