"""How far the items of a job may run over."""

from fractions import Fraction

from mocut.model.errors import InputError, quoted
from mocut.model.form import Form
from mocut.model.limits import MAX_PIECES, MAX_STEPS_PER_PLAN
from mocut.model.numbers import exact


def surplus_share(surplus: object) -> Fraction | None:
    """The share that "5%" means, or None for "any"."""
    text = surplus.strip().lower() if isinstance(surplus, str) else ""
    if text == "any":
        return None
    if text != "0" and not text.endswith("%"):
        raise InputError(f"surplus must be a percentage, such as '5%', or 'any', not {quoted(surplus)}")
    return exact(text.removesuffix("%").strip(), "the percentage of surplus", zero=True) / 100


def most_pieces(form: Form, surplus: object) -> list[int]:
    """The most pieces of each item under a surplus such as "5%" or "any"."""
    if (share := surplus_share(surplus)) is not None:
        return [int(wanted * (1 + share)) for wanted in form.demand]
    # A bundle that holds no ordered piece serves nothing, so "any" need only let one item fill all the others.
    bars = sum(-(-wanted // form.bundle) * form.bundle for wanted in form.demand)
    countable = min(MAX_PIECES, MAX_STEPS_PER_PLAN // max(*form.stock_lengths, *form.sizes, *form.costs))
    spare = (countable - sum(form.max_demand)) // len(form.demand)
    per_bar = [min(max(form.capacities) // size, form.rules.max_pieces) for size in form.sizes]
    return [max(wanted, min(bars * n, wanted + spare)) for wanted, n in zip(form.demand, per_bar, strict=True)]
