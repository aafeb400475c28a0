"""The one place that makes and runs a HiGHS model.

HiGHS keeps a scheduler for each thread that has run it, with workers whose number the first run fixes. A process
forked after that hangs in its first MIP, and a model with another number of threads is refused. So every run here
has one thread and a scheduler of its own, and leaves none behind.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy

ONE_THREAD = {"threads": 1}


def highs_model(**options: object) -> highspy.Highs:
    """An empty, silent model with these of HiGHS's options. Solve it with `run_highs`."""
    model = highspy.Highs()
    for option, value in {"output_flag": False, **ONE_THREAD, **options}.items():
        model.setOptionValue(option, value)
    return model


def run_highs(model: highspy.Highs) -> None:
    """Solve a `highs_model`."""
    with own_scheduler():
        model.run()


@contextmanager
def own_scheduler() -> Iterator[None]:
    """For a run of HiGHS with ONE_THREAD that another library makes."""
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)
