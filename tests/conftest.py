import gc

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# The libraries leave millions of objects, which the collector would otherwise walk again and again.
gc.set_threshold(50_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption(
        "--seed-shifts",
        type=int,
        default=0,
        metavar="N",
        help="run each test N times, with other random draws each time, to find tests that rest on a lucky seed",
    )


def pytest_generate_tests(metafunc):
    if shifts := metafunc.config.getoption("--seed-shifts"):
        metafunc.parametrize("seed_shift", range(1, shifts + 1), indirect=True, ids="shift{}".format)


@pytest.fixture(autouse=True)
def seed_shift(request):
    """Every search draws from numpy's `default_rng`, so shifting its seeds changes the luck and not the jobs."""
    shift = 1000 * getattr(request, "param", 0)
    unshifted = np.random.default_rng

    def shifted(seed=None):
        return unshifted(seed + shift if isinstance(seed, int | np.integer) else seed)

    with pytest.MonkeyPatch.context() as patch:
        if shift:
            patch.setattr(np.random, "default_rng", shifted)
        yield
