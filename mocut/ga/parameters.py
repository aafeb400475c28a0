"""The settings of methods `paper` and `nsga2`. Light to import, so that the command line can list them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mocut.model.errors import InputError, quoted, unknown_name
from mocut.model.limits import MAX_PIECES
from mocut.model.numbers import finite, whole
from mocut.model.plan import Plan

CROSSOVERS = ("ugcx", "gcx")
OPERATORS = ("memetic", "paper")
_PARTS = ("crossover", "mutation")

_LARGEST_POPULATION = 10_000
_ROUNDING = 1e-12


def _setting(default: object, text: str) -> Any:
    return field(default=default, metadata={"help": text})


@dataclass(frozen=True)
class PaperParameters:
    """The parameters of Khan & Hinterding (1996), with the paper's values as defaults.

    Args:
        alpha: The weight of trim in the cost, from 0 to 1. The three weights sum to at most 1.
        beta: The weight of open items.
        chi: The weight of concentrating the trim in few bars.
        population_size: The number of plans in the population.
        replacement_rate: The share of the population replaced in one generation, from 0 to 1.
        crossover_rate: The share of the children made by crossover, from 0 to 1. The rest come from mutation.
        crossover: "ugcx" for the uniform grouping crossover, or "gcx" for the grouping crossover.
        poisson_mutation: Whether the number of bars to mutate is drawn from a Poisson distribution. Otherwise it is
            two.
        poisson_mean: The mean number of bars that a mutation rebuilds.
        allow_duplicates: Whether equal plans may live in the population.
        stagnation: Stop after this many evaluations without a fitter plan.
        callback: Called with a `Generation` before each round of breeding. It may return other parameters, which hold
            from then on.
    """

    alpha: float = _setting(0.9, "weight of trim in the cost, from 0 to 1")
    beta: float = _setting(0.01, "weight of open items in the cost, from 0 to 1")
    chi: float = _setting(0.001, "weight of concentrating the trim in few bars, from 0 to 1")
    population_size: int = _setting(50, "plans in the population")
    replacement_rate: float = _setting(0.5, "share of the population replaced in one generation, from 0 to 1")
    crossover_rate: float = _setting(0.6, "share of the children made by crossover; the rest come from mutation")
    crossover: str = _setting("ugcx", "ugcx (uniform grouping crossover) or gcx (grouping crossover)")
    poisson_mutation: bool = _setting(True, "draw the number of bars to mutate from a Poisson distribution")
    poisson_mean: float = _setting(3.0, "mean number of bars that a mutation rebuilds")
    allow_duplicates: bool = _setting(False, "let equal plans live in the population")
    stagnation: int | None = _setting(None, "stop after this many evaluations without a fitter plan")
    callback: "Callable[[Generation], PaperParameters | None] | None" = None

    def __post_init__(self) -> None:
        alpha, beta, chi = checked_weights((self.alpha, self.beta, self.chi))
        size = checked_population_size(self.population_size, "population_size")
        if self.crossover not in CROSSOVERS:
            raise unknown_name("crossover", self.crossover, CROSSOVERS)
        for name in ("poisson_mutation", "allow_duplicates"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be True or False, not {quoted(getattr(self, name))}")
        if self.callback is not None and not callable(self.callback):
            raise InputError(f"callback must be a function of a Generation, not {quoted(self.callback)}")
        vars(self).update(
            alpha=alpha,
            beta=beta,
            chi=chi,
            population_size=size,
            replacement_rate=share(self.replacement_rate, "replacement_rate"),
            crossover_rate=share(self.crossover_rate, "crossover_rate"),
            poisson_mean=checked_poisson_mean(self.poisson_mean),
            stagnation=None if self.stagnation is None else whole(self.stagnation, "stagnation"),
        )

    @property
    def weights(self) -> tuple[float, float, float]:
        """α, β and χ."""
        return self.alpha, self.beta, self.chi


class Generation(NamedTuple):
    """What the callback of method `paper` is told.

    Args:
        number: The generation. The first population is number 0.
        evaluations: The plans evaluated so far.
        fitness: That of the fittest plan, from 0 to 1.
        population: The plans, the fittest first.
        parameters: Those in force.
    """

    number: int
    evaluations: int
    fitness: float
    population: tuple[Plan, ...]
    parameters: PaperParameters


@dataclass(frozen=True)
class Nsga2Parameters:
    """The parameters of method `nsga2`.

    Args:
        operators: "memetic", or "paper" for those of Khan & Hinterding (1996) alone.
        threads: The most cores to use; all by default. It makes no difference to the plans.
        without: "crossover" or "mutation", to leave that memetic operator out. Without both, it only samples.
    """

    operators: str = "memetic"
    threads: int | None = None
    without: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.operators not in OPERATORS:
            raise unknown_name("set of operators", self.operators, OPERATORS)
        without = tuple(self.without) if isinstance(self.without, tuple | list | set) else (self.without,)
        for name in without:
            if name not in _PARTS:
                raise unknown_name("part of method 'nsga2'", name, _PARTS)
        if without and self.operators == "paper":
            raise InputError("only the memetic operators can be left out, not the paper's")
        vars(self).update(threads=None if self.threads is None else whole(self.threads, "threads"), without=without)


def checked_population_size(value: object, what: str) -> int:
    """A number of plans in a population. `what` names it in the error."""
    if (size := whole(value, what, least=2)) > _LARGEST_POPULATION:
        raise InputError(f"{what} must be at most {_LARGEST_POPULATION:,}, not {size:,}")
    return size


def share(value: object, what: str) -> float:
    """A number from 0 to 1. `what` names it in the error."""
    number = _real(value, what)
    if not 0 <= number <= 1:
        raise InputError(f"{what} must be from 0 to 1, not {number:g}")
    return number


def checked_poisson_mean(value: object) -> float:
    """A mean number of bars to mutate."""
    number = _real(value, "poisson_mean")
    if not 0 < number <= MAX_PIECES:
        raise InputError(f"poisson_mean must be above 0 and at most {MAX_PIECES:,}, not {number:g}")
    return number


def _real(value: object, what: str) -> float:
    if isinstance(value, bool) or (number := finite(value)) is None:
        raise InputError(f"{what} must be a finite number, not {quoted(value)}")
    return number


def checked_weights(weights: Any) -> tuple[float, float, float]:
    """α, β and χ, each from 0 to 1 and together at most 1."""
    if not isinstance(weights, tuple | list) or len(weights) != 3:
        raise InputError(f"weights must be three numbers (alpha, beta, chi), not {quoted(weights)}")
    alpha, beta, chi = map(share, weights, ("alpha", "beta", "chi"))
    if alpha + beta + chi > 1 + _ROUNDING:
        raise InputError(f"alpha, beta and chi must sum to at most 1, but {alpha} + {beta} + {chi} is more")
    return alpha, beta, chi
