"""Bringing the lengths of a draft to one unit, without guessing."""

from dataclasses import dataclass
from fractions import Fraction

from mocut.io.draft import Draft
from mocut.io.measures import MILLIMETRES, UNIT_NAMES, Measure, unit_named
from mocut.io.telling import Hint, Say, UnsettledError
from mocut.model.errors import InputError, quoted
from mocut.model.numbers import decimal_text

# Beyond these ratios to the longest stock, bare numbers are probably in another unit than the rest.
_LEAST_LONGEST_PIECE = Fraction(1, 500)
_MOST_SHORTEST_PIECE = 3
_MOST_KERF = Fraction(1, 20)


@dataclass(frozen=True)
class Units:
    """The job's unit as it is printed, and the notation of its lengths. Bare numbers are in this unit."""

    name: str | None
    notation: str | None
    millimetres: Fraction | None

    def value(self, measure: Measure) -> Fraction:
        """A length in the job's unit."""
        if measure.unit is None or self.millimetres is None:
            return measure.value
        return measure.value * MILLIMETRES[measure.unit] / self.millimetres


def settle_units(draft: Draft, say: Say) -> Units:
    """The unit that the draft names, or else the smallest that its pieces are written in."""
    measures = draft.measures()
    written = {measure.unit for measure in measures if measure.unit}
    name = draft.settings.get("unit")
    inferred = not name and bool(written)
    if inferred:
        of_pieces = {entry.length.unit for entry in draft.items if entry.length.unit}
        name = min(of_pieces or written, key=MILLIMETRES.__getitem__)
        # Stock is sold by the foot, and cut by the inch.
        name = "in" if name == "ft" and not of_pieces else name
    unit = unit_named(name) if isinstance(name, str) else None
    if written and unit is None:
        raise InputError(
            f"lengths in {UNIT_NAMES[min(written)]} cannot be converted to {quoted(name)}: use {', '.join(MILLIMETRES)}"
        )
    units = Units(name, _notation(draft, unit), MILLIMETRES[unit] if unit else None)
    if inferred and (bare := [measure for measure in measures if not measure.unit]):
        if not _bare_numbers_are_clear(draft, units):
            raise UnsettledError(
                f"some lengths have a unit and others, such as {decimal_text(bare[0].value)}, have none",
                [Hint({"unit": each}, f"if those are in {UNIT_NAMES[each]}") for each in _units_like(written)],
                "No one --unit suits them all: write each with its own, as in 3mm",
            )
        say(f"lengths without a unit were read as {UNIT_NAMES[str(unit)]}")
    if others := sorted(written - {unit}):
        converted = " and ".join(UNIT_NAMES[each] for each in others)
        say(f"lengths in {converted} were converted to {UNIT_NAMES[str(unit)]}")
    return units


def _units_like(written: set[str]) -> list[str]:
    """The units that bare numbers may be in, beside lengths in these."""
    imperial, metric = ["in", "ft"], ["mm", "cm", "m"]
    return [
        unit
        for system in (metric, imperial)
        if written & {*system, "dm" if system is metric else "yd"}
        for unit in system
    ]


def _notation(draft: Draft, unit: str | None) -> str | None:
    given = draft.settings.get("notation")
    pieces = [entry.length for entry in draft.items]
    # Whole numbers do not show how their writer would write a half.
    telling = any(piece.notation or piece.value.denominator > 1 for piece in pieces)
    # A spreadsheet's 1000/3 is no reason to print halves as fractions.
    used = {m.notation for m in (pieces if telling else draft.measures()) if m.value.denominator.bit_count() == 1}
    if given is not None:
        return None if given == "feet" and unit not in (None, "in") else given
    if unit == "in" and any(piece.notation == "feet" for piece in pieces):
        return "feet"
    return "fraction" if "fraction" in used and unit in (None, "in", "ft", "yd") else None


def _bare_numbers_are_clear(draft: Draft, units: Units) -> bool:
    pieces = [entry.length for entry in draft.items]
    # Beside lengths in two units, or beside 12', a bare 10 could be either.
    if not all(piece.unit for piece in pieces):
        written = [measure for measure in (pieces if any(p.unit for p in pieces) else draft.measures()) if measure.unit]
        if len({measure.unit for measure in written}) > 1:
            return False
        only_feet = all(m.unit == "ft" or (m.notation == "feet" and m.value % 12 == 0) for m in written)
        if only_feet and not _are_inches(draft, units):
            return False
    if not pieces or not draft.stock:
        return True
    longest = max(units.value(entry.length) for entry in draft.stock)
    lengths = [units.value(piece) for piece in pieces]
    kerf = units.value(draft.settings.get("kerf", Measure(Fraction(0))))
    return (
        max(lengths) >= _LEAST_LONGEST_PIECE * longest
        and min(lengths) <= _MOST_SHORTEST_PIECE * longest
        and kerf <= _MOST_KERF * longest
    )


def _are_inches(draft: Draft, units: Units) -> bool:
    """Whether the bare pieces of a job in inches would be too long for the stock if they were feet."""
    longest = max((units.value(entry.length) for entry in draft.stock), default=0)
    return units.name == "in" and any(not e.length.unit and 12 * e.length.value > longest for e in draft.items)
