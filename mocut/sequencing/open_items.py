"""Counting open items in kernels, as `model.figures.tally` does in Python."""

from mocut.runtime.compiled import inner


@inner
def most_open(in_work: int, finished: int, several_bars: bool) -> int:
    """The most items open after any bar of a run. Its open stacks are `in_work`: those open before it, and its own.

    `finished` of them end with the run, and none does before its last bar.
    """
    return in_work if several_bars else in_work - finished
