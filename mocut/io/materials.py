"""Kinds of stock: when two descriptions mean the same, and which stock serves which pieces."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from mocut.io.measures import is_length, plain

# The aspects that name a job even where all rows agree in them.
NAMING = ("profile", "material", "grade")
DIMENSIONS = ("width", "height", "thickness")
ANY_ASPECT = "other"

SIZES = ("size", "heading size", "diameter", "filled column", "article", *DIMENSIONS)
_MOST_TRAITS_COMBINED = 8
_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)*(?:/[0-9]+)?|[^\W\d_]+|[+□∠]")
_TIMES = re.compile(r"(?<=[0-9\"'])(?: ?mm)? ?[xх*] ?(?=[0-9.])")
_DIAMETER = re.compile(r"[ø⌀∅φϕф]|\bdia(?:m|meter)?\b")
_UNSAID = {"mm", "мм", "gsm"}


class Trait(NamedTuple):
    """One thing that describes stock, such as the aspect "grade" with the text "S355"."""

    aspect: str
    text: str


Material = tuple[Trait, ...]
Key = tuple[tuple[str, ...], ...]


def material_key(material: Material) -> Key:
    """The same for materials that differ only in case, spacing, punctuation and the spelling of their numbers."""
    tokens = [token for trait in material for token in _tokens(trait.text)]
    words = "".join(token for token in tokens if not token[0].isdigit())
    return ((words,), tuple(token for token in tokens if token[0].isdigit())) if tokens else ()


def material_names(materials: Sequence[Material]) -> list[str | None]:
    """A name for each material. An aspect is left out where it tells none of them apart."""
    aspects = list(dict.fromkeys(trait.aspect for material in materials for trait in material))

    def keys(shown: Iterable[str]) -> set[Key]:
        return {material_key(tuple(trait for trait in each if trait.aspect in shown)) for each in materials}

    named = [aspect for aspect in aspects if aspect in NAMING]
    if len(keys(named)) < len(materials):
        named = [aspect for aspect in aspects if aspect in (*NAMING, *SIZES, "type") or len(keys([aspect])) > 1]
    return [material_text(tuple(trait for trait in each if trait.aspect in named)) or None for each in materials]


def material_text(material: Material) -> str:
    """Such as "Spruce 95 x 45"."""
    text = material[0].text if material else ""
    if len(material) == 1 and material[0].aspect in (*DIMENSIONS, "size") and is_length(text):
        return f"{material[0].aspect} {text}"
    for before, trait in pairwise(material):
        text += (" x " if before.aspect in DIMENSIONS and trait.aspect in DIMENSIONS else " ") + trait.text
    return text


def is_part_of(trait: Trait, material: Material) -> bool:
    return set(_tokens(trait.text)) <= set(_bag(material))


def sizes_clash(one: Material, other: Material) -> bool:
    """Whether each of two materials has a number that the other lacks."""
    ours, theirs = ({token for token in _bag(each) if token[0].isdigit()} for each in (one, other))
    return bool(ours - theirs and theirs - ours)


class Catalogue:
    """The materials of the stock, to look up those that serve some pieces."""

    def __init__(self, materials: Iterable[Material]) -> None:
        self._materials = {material_key(material): material for material in materials if material_key(material)}
        self._whole = {key: _bag(material) for key, material in self._materials.items()}
        self._parts = {key: _partial_bags(material) for key, material in self._materials.items()}

    def same(self, wanted: Material) -> list[Key]:
        """The stock with this very description, in whatever order or columns."""
        if material_key(wanted) in self._materials:
            return [material_key(wanted)]
        bag = _bag(wanted)
        return [key for key, whole in self._whole.items() if whole == bag]

    def near(self, wanted: Material) -> list[Key]:
        """The stock that is described less exactly, or else more exactly, or else in other respects."""
        bag, parts = _bag(wanted), _partial_bags(wanted)
        vaguer = [key for key, whole in self._whole.items() if whole in parts]
        most = max((len(self._whole[key]) for key in vaguer), default=0)
        return (
            [key for key in vaguer if len(self._whole[key]) == most]
            or [key for key, partial in self._parts.items() if bag in partial]
            or [key for key, material in self._materials.items() if _agree(wanted, material)]
        )


def _agree(one: Material, other: Material) -> bool:
    """Whether two materials have a trait in common, and say nothing else that could clash."""
    common = {_bag((trait,)) for trait in one} & {_bag((trait,)) for trait in other}
    ours, theirs = ({_respect(trait) for trait in each if _bag((trait,)) not in common} for each in (one, other))
    return bool(common) and not ours & theirs and ANY_ASPECT not in ours | theirs


def _respect(trait: Trait) -> str:
    """A size may stand in one column or in several, and a grade may pass for the material."""
    if trait.aspect in ("grade", "material", "heading substance"):
        return "material" if trait.aspect != "material" or not re.search("[0-9]", trait.text) else ANY_ASPECT
    return trait.aspect if trait.aspect in ("colour", "finish", ANY_ASPECT) else "size"


def _bag(material: Iterable[Trait]) -> tuple[str, ...]:
    return tuple(sorted(token for trait in material for token in _tokens(trait.text)))


def _partial_bags(material: Material) -> set[tuple[str, ...]]:
    traits = material[:_MOST_TRAITS_COMBINED]
    return {_bag(some) for size in range(1, len(traits) + 1) for some in combinations(traits, size)}


@lru_cache(maxsize=4096)
def _tokens(text: str) -> tuple[str, ...]:
    text = _DIAMETER.sub(" ", _TIMES.sub(" ", unicodedata.normalize("NFKC", plain(text)).casefold()))
    text = re.sub(r"(?<!\w)\.(?=[0-9])", "0.", text)
    return tuple(_plain_number(token) for token in _TOKEN.findall(text) if token not in _UNSAID)


def _plain_number(token: str) -> str:
    """3,0 is 3. In a long number, which may be an article's, a last 0 counts."""
    token = token.replace(",", ".")
    return token.rstrip("0").rstrip(".") if re.fullmatch(r"[0-9]{1,3}\.[0-9]+|[0-9]+\.0+", token) else token
