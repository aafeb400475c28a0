"""What makes a pattern valid, for Python and kernels alike: the predicates of `mocut.model.rules`, compilable."""

from numba.extending import register_jitable

from mocut.model.figures import Cuts, load
from mocut.model.form import Form
from mocut.model.rules import PatternRules, fits, is_valid, may_drop_pieces, may_leave

__all__ = ["PatternRules", "fits", "is_valid", "is_valid_pattern", "may_drop_pieces", "may_leave"]

for _predicate in (fits, may_leave, is_valid, may_drop_pieces):
    register_jitable(_predicate)
    # A kernel's fingerprint follows its helpers by this name.
    vars(_predicate)["py_func"] = _predicate


def is_valid_pattern(form: Form, stock: int, cuts: Cuts) -> bool:
    """Whether these cuts may be made from one bar of this stock."""
    return is_valid(form.rules, form.capacities[stock] - load(form, cuts), sum(n for _, n in cuts), len(cuts))
