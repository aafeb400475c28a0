"""What a free text, such as "Top rail SHS 40x40x3", says of the stock."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mocut.io.lists import stock_words as words
from mocut.io.materials import ANY_ASPECT, SIZES, Trait
from mocut.io.measures import typographic
from mocut.io.vocabulary import folded, says

_LONGEST = 200
_WORD = re.compile(r"#?[^\W_]+(?:[-./+][^\W_]+)*")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_NAMED_LENGTH = re.compile(r"\b(?:l|lg|len|length) ?[=:] ?[0-9.,]+ ?(?:mm|m\b)?|[0-9.,]+ ?(?:mm)? ?(?:lg|long)\b", re.I)
LEAST_PRODUCT_SIDE = 300  # two sides this long are a window's or a panel's, and no section's
_LEAST_CONCRETE_SIDE = 150
_LEAST_FRAME_SIDE = 5  # a 2x8 that is 8 feet long is no frame
_LEAST_BARE_SIZE = 6  # "Pipe 3" is the third pipe
_MOST_ROWS = 0.8


class Word(NamedTuple):
    """`kind` is "section", "substance", "shape", "measure", "size" (a number after a shape), "part" or "unknown"."""

    kind: str
    text: str


class Description(NamedTuple):
    words: tuple[Word, ...]

    def has(self, *kinds: str) -> bool:
        return any(word.kind in kinds for word in self.words)

    def text(self, *without: str) -> str:
        """The words that are not of these kinds, and name no part."""
        return " ".join(word.text for word in self.words if word.kind not in ("part", *without))

    @property
    def is_sure(self) -> bool:
        """Whether it names stock beyond doubt. "Angle brace" does not."""
        is_sized = self.has("measure") and not self.has("part")
        return is_sized or self.has("section", "substance") or (self.has("shape") and self.has("measure", "size"))

    @property
    def is_pure(self) -> bool:
        """Whether it names stock and nothing else."""
        return bool(self.words) and not self.has("part", "unknown")


@lru_cache(maxsize=4096)
def description(text: str) -> Description:
    """The words of a text, each with its kind."""
    text = words.DETAIL.sub(" ", typographic(text[:_LONGEST]).replace("_", " "))
    text = re.sub("(?<=[0-9]) by (?=[0-9])", "x", text)
    found: list[tuple[int, Word]] = []
    patterns = (("section", words.CHAIN), ("section", words.SECTION), ("substance", words.GRADE))
    for kind, pattern in (*patterns, ("measure", words.MEASURED)):
        for match in pattern.finditer(text) if re.search("[0-9]", text) else ():
            found.append((match.start(), Word(_kind_of_numbers(match[0], kind), match[0])))
            text = text[: match.start()] + "|" * len(match[0]) + text[match.end() :]
    for match in _WORD.finditer(text):
        found.append((match.start(), Word(_kind(match[0], text.isupper()), match[0])))
    ordered = [Word("", ""), *(word for _, word in sorted(found)), Word("", "")]
    return Description(tuple(_in_context(*ordered[index : index + 3]) for index in range(len(found))))


def _kind_of_numbers(text: str, usual: str) -> str:
    if slashed := re.fullmatch("([0-9]+)/([0-9]+)", text):
        # Timber of 8 by 20 is written 8/20, unlike any fraction of an inch.
        width, height = map(int, slashed.groups())
        return "section" if min(width, height) >= 4 and not (width % 2 and height in (8, 16, 32)) else usual
    return "part" if _is_panel(text) else usual


def _kind(word: str, all_capitals: bool) -> str:
    parts = folded(word).split()
    for kind, known in (("substance", words.SUBSTANCES), ("shape", words.SHAPES)):
        if any(says(known, part) for part in parts):
            return kind
    if all(says(f"{words.MEMBERS}|{words.PLACES}|lh|rh|[0-9]+", part) for part in parts) and not word[0].isdigit():
        return "part"
    # Among small letters, PT or KD is some property of the stock.
    return "shape" if re.fullmatch("[A-Z]{2,4}(?:-[A-Z]{1,2})?", word) and not all_capitals else "unknown"


def _in_context(before: Word, word: Word, after: Word) -> Word:
    if word.text in ("L", "T", "U", "C", "I", "H", "Z") and "section" in (before.kind, after.kind):
        return word._replace(kind="shape")
    if word.kind == "unknown" and before.kind == "shape" and word.text[0].isdigit():
        return word._replace(kind="size")
    if word.kind == "unknown" and before.kind == "part" and re.fullmatch("#?[A-Za-z]{0,2}[0-9]{0,2}", word.text):
        return word._replace(kind="part")
    return word


def _sides(text: str) -> list[float]:
    chain = words.CHAIN.search(text)
    return [float(number.replace(",", ".")) for number in _NUMBER.findall(chain["numbers"])] if chain else []


def _is_panel(text: str) -> bool:
    sides = _sides(text)
    return len(sides) == 2 and min(sides) >= LEAST_PRODUCT_SIDE and text[0].isdigit()


def is_size(trait: Trait) -> bool:
    """Whether a trait tells the section, and not only the substance or the surface."""
    if trait.aspect in ("profile", "type"):
        return re.search("[0-9]", trait.text) is not None
    if trait.aspect in ("material", "description", ANY_ASPECT):
        return description(trait.text).has("section", "measure", "size") or bool(words.CODE.fullmatch(trait.text))
    return trait.aspect in SIZES


def without_length(text: str, length: float | None) -> str:
    """A description without the piece's own length, as in "45x95x2400" or "RHS 80x40 L=900"."""
    if not length or not re.search("[0-9]", text):
        return text

    def is_length(dimension: str) -> bool:
        value = float(match[0].replace(",", ".")) if (match := _NUMBER.match(dimension)) else 0
        scales = (1, 12) if dimension.endswith("'") else (1, 0.001) if value >= LEAST_PRODUCT_SIDE else (1,)
        return any(abs(value * scale - length) < 1e-9 * length for scale in scales)

    def shortened(chain: re.Match[str]) -> str:
        sides = words.DIMENSION.findall(chain["numbers"])
        ends = [end for end in (-1, 0) if is_length(sides[end])]
        if not ends or (len(sides) == 2 and length < LEAST_PRODUCT_SIDE):
            return chain[0]
        del sides[ends[0]]
        return (chain["prefix"] or "") + "x".join(sides)

    def is_alone(match: re.Match[str]) -> bool:
        return not re.search(r"[x*] ?$", match.string[: match.start()], re.I) and not re.match(
            r" ?[x*]", match.string[match.end() :], re.I
        )

    written = typographic(text[:_LONGEST])
    shorter = words.CHAIN.sub(shortened, _NAMED_LENGTH.sub("", written))
    shorter = words.MEASURED.sub(lambda match: match[0] * (not is_alone(match) or not is_length(match[0])), shorter)
    if (last := re.search(r"[-, ]+([0-9.]+)(?: ?mm|\")?$", shorter)) and is_length(last[1]):
        rest = shorter[: last.start()]
        shorter = rest if description(rest).has("section", "size", "measure") or length >= 1000 else shorter
    return text if shorter == written else shorter.strip(" ,-")


def are_concrete_sizes(texts: Sequence[str]) -> bool:
    """Whether the sizes beside a column of diameters are those of the beams that the bars go into."""
    sides = [found for text in set(texts) if (found := _sides(text))]
    return bool(sides) and all(len(each) == 2 and min(each) >= _LEAST_CONCRETE_SIDE for each in sides)


def are_product_sizes(texts: Sequence[str], lengths: Sequence[float | None]) -> bool:
    """Whether sizes such as 8x10 are those of frames, whose two sides the pieces' lengths follow."""
    cut: dict[str, set[float]] = {}
    for text, length in zip(texts, lengths, strict=True):
        if text and length:
            cut.setdefault(text, set()).add(length)

    def is_product(text: str) -> bool:
        sides = sorted(_sides(text))
        if len(sides) != 2 or sides[0] < _LEAST_FRAME_SIDE or sides[0] == sides[1]:
            return _is_panel(text)
        short, long = min(cut[text]), max(cut[text])
        return _is_panel(text) or (abs(long - short - sides[1] + sides[0]) < 1e-6 and 0.7 < short / sides[0] < 2)

    return 2 * sum(map(is_product, cut)) > len(cut)


class TextsJudged(NamedTuple):
    """`stock` maps each text to what it says of the stock, if the texts do. `doubtful` is one that may say more."""

    stock: dict[str, str] | None = None
    doubtful: str | None = None


def stock_in_texts(texts: Sequence[str], only_pure: bool = False, may_be_marks: bool = True) -> TextsJudged:
    """Whether the cells of a column describe stock. With `only_pure`, they must name nothing else."""
    distinct = list(dict.fromkeys(filter(None, texts)))
    if distinct and not (only_pure or may_be_marks) and all(map(words.CALL_UP.fullmatch, distinct)):
        return TextsJudged(
            {text: text.partition("-")[0] if not words.CODE.fullmatch(text) else text for text in distinct}
        )
    found = dict(zip(distinct, _without_serials([description(text) for text in distinct]), strict=True))
    sure = [text for text, each in found.items() if each.is_sure]
    pure = [text for text, each in found.items() if each.is_pure]
    if only_pure:
        describes = bool(sure) and sum(bool(text) and found[text].is_pure for text in texts) >= _MOST_ROWS * len(texts)
    else:
        different = {found[text].text("unknown") for text in sure}
        describes = (
            len(different) > 1
            or 2 * len(sure) > len(found)
            or any(found[text].has("section") or says(words.OWN_PROFILES, text) for text in pure)
            or (bool(pure) and 2 * len(pure) >= len(found) and len(pure) >= min(2, len(found)))
        )
    if not describes:
        return TextsJudged(None, sure[0] if sure and not only_pure else None)
    # Where some cells name parts, the words that we do not know are taken to do so too.
    if not any(each.has("part") for each in found.values()):
        return TextsJudged({text: each.text() for text, each in found.items()})
    stock = {text: each.text("unknown") for text, each in found.items()}
    uses = Counter(stock.values())
    alike = [text for text in found if found[text].has("unknown") and stock[text] and uses[stock[text]] > 1]
    return TextsJudged(stock, next((text for text in alike if not found[text].has("part")), None))


def _without_serials(found: list[Description]) -> list[Description]:
    """In "Pipe 1", "Pipe 2" the numbers count the parts."""
    numbers = {int(w.text) for each in found for w in each.words if w.kind == "size" and re.fullmatch("[0-9]+", w.text)}
    if not any(number < _LEAST_BARE_SIZE or number + 1 in numbers for number in numbers):
        return found
    return [
        Description(tuple(word._replace(kind="part") if word.kind == "size" else word for word in each.words))
        for each in found
    ]
