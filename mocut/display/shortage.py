"""In plain words, what a partial plan does not cut, and what to buy for it."""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

from mocut.display.summary import counted, length_with_unit, number_text
from mocut.model.job import Item, Job, Shortage
from mocut.model.shortage import bar_to_buy, by_fit, ordered_length

_ITEMS_NAMED = 12


class LongerStock(NamedTuple):
    """What the pieces take that fit no listed stock: `total` length with their kerfs, in bars of at least `bar`."""

    pieces: int
    bar: Fraction
    total: Fraction


def shortage_texts(job: Job, whole: bool = False) -> list[str]:
    """Two paragraphs for each shortage: what is not cut, and what to buy. Long lists are abridged unless `whole`."""
    return [text for each in job.shortages for text in (uncut_text(each, whole), buying_text(each))]


def uncut_text(shortage: Shortage, whole: bool = False) -> str:
    """The pieces that are not cut, and whether that is the least possible."""
    rest = shortage.rest
    entries = [_pieces_text(rest, item) for item in (rest.items if whole else rest.items[:_ITEMS_NAMED])]
    if more := len(rest.items) - len(entries):
        entries.append(f"and {counted(more, 'more item')}")
    subject = f"NOT CUT, all of {rest.name or 'another job'}" if shortage.whole else "NOT CUT"
    total = f"{counted(rest.pieces, 'piece')}, {length_with_unit(rest, ordered_length(rest.items))} in all"
    verdict = "The stock allows no more." if shortage.proven else "No way to cut more was found, though one may exist."
    return f"{subject} ({total}): {'; '.join(entries)}. {verdict}"


def buying_text(shortage: Shortage) -> str:
    """What to buy for the pieces that are not cut."""
    rest, bar, sentences = shortage.rest, bar_to_buy(shortage.rest), []
    length = partial(length_with_unit, rest)
    if bar and shortage.bars is None:
        sentences.append(
            f"No plan was found for the rest under the job's rules, even with more of {length(bar.length)}."
        )
    elif bar and shortage.bars:
        cost = shortage.bars * bar.cost if bar.cost and bar.cost != bar.length else None
        price = f" for {number_text(rest, 'cost', cost)}" if cost else ""
        sentences.append(f"To cut the rest, buy {shortage.bars:,} × {length(bar.length)}{price}.")
    if longer := longer_stock(rest):
        cause = f"No listed stock is long enough for {counted(longer.pieces, 'piece')}" if bar else "No stock is listed"
        amount = f"at least {length(longer.total)} in all, in bars no shorter than {length(longer.bar)}"
        sentences.append(f"{cause}: {'also ' * bool(shortage.bars)}buy {amount}.")
    return " ".join(sentences)


def longer_stock(rest: Job) -> LongerStock | None:
    """What it takes to cut those of these pieces that fit no listed stock, if there are any."""
    if not (items := by_fit(rest)[1]):
        return None
    pieces = sum(item.quantity for item in items)
    total = ordered_length(items) + (pieces - 1) * rest.kerf + rest.end_trim
    return LongerStock(pieces, max(item.length for item in items) + rest.end_trim, total)


def _pieces_text(job: Job, item: Item) -> str:
    return f"{item.quantity:,} × {length_with_unit(job, item.length)}" + (f" {item.label}" if item.label else "")
