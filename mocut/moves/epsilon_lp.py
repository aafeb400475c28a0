"""Column generation and diving for any figures that add up bar by bar.

The bound's LP covers demand at least price. This one meets it exactly, or within its range, and tells a bar with no
offcut, or with one worth keeping, from any other.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mocut.model.figures import Cuts, Run, load, pieces_made
from mocut.model.form import UNLIMITED, Form
from mocut.moves.annealing.search import supply_left
from mocut.patterns.pricing import Pricer
from mocut.patterns.problem import Problem, columns_of
from mocut.patterns.validity import is_valid_pattern
from mocut.runtime.compiled import Floats, Ints, ints
from mocut.runtime.highs import highs_model, run_highs
from mocut.runtime.work import Work

# A bar's amounts. A figure is a weighted sum of them.
BARS, LENGTH, COST, PRODUCT, KEPT, HAS_TRIM, MISPLACED = np.eye(7)

_CELLS = 100_000
_NODES_EACH = 500
_EXTRA_ITEMS = 60
_PHASES_AT_ONCE = 4
_ROOMS = 4
_OVERDRAFT = 300_000  # the ticks that a dive may go on for, in a hurry, once its work is spent
_SHORT_PHASE, _OVER_CAP, _UNCUT = 10.0, 100.0, 10_000.0
_WHOLE = 1e-6


class Bar(NamedTuple):
    """A pattern cut within the phase that starts at bar number `phase`."""

    phase: int
    stock: int
    cuts: Cuts


class EpsilonLp:
    """What `kept` leaves to cut, for the least `figures[0]`. The others may pass those of `old` by `allowances`.

    Each phase takes the number of bars in `bars_in`. The rows are the items, the stock, the phases and the caps.
    Pieces left uncut, a phase left short and a cap exceeded all have a price, so the LP is always feasible.
    """

    def __init__(
        self,
        form: Form,
        kept: Sequence[Run],
        old: Sequence[tuple[Bar, int]],
        bars_in: Mapping[int, int],
        figures: Floats,
        allowances: Floats,
        rng: np.random.Generator,
    ) -> None:
        self._form, self._figures, self._rng = form, figures, rng
        made, supply = ints(pieces_made(form, kept)), ints(supply_left(form, kept))
        most = form.max_demand - made
        extra = rng.permutation(np.flatnonzero(most))[:_EXTRA_ITEMS]
        self._items = items = np.union1d([item for bar, _ in old for item, _ in bar.cuts], extra)
        self._sizes, self._capacities = ints(form.sizes)[items], ints(form.capacities)
        self._places = ints([form.places.get(item, (1, UNLIMITED)) for item in items.tolist()])
        self._item_rows = {item: row for row, item in enumerate(items.tolist())}
        self._phase_rows = {phase: row for row, phase in enumerate(bars_in, len(items) + len(supply))}
        # The bounds of all rows but the caps. They fall as bars are fixed.
        phases = ints(list(bars_in.values()))
        self._least = np.concatenate([(form.demand - made)[items], 0 * supply, phases * (phases < UNLIMITED)])
        self._most = np.concatenate([most[items], supply, phases])
        self._caps = figures[1:] @ sum(count * self._amounts(bar) for bar, count in old) + allowances
        self._cap_rows = list(range(len(self._most), len(self._most) + len(allowances)))

        self._model = model = highs_model(presolve="off", simplex_iteration_limit=5000)
        model.addRows(len(self._most) + len(allowances), *self._row_bounds(), 0, [], [], [])
        slacks = [(row, _UNCUT, 1) for row in self._item_rows.values()]
        slacks += [(row, _SHORT_PHASE, 1) for row in self._phase_rows.values()]
        slacks += [(row, _OVER_CAP, -1) for row in self._cap_rows]
        for row, price, sign in slacks:
            model.addCol(price, 0, np.inf, 1, [row], [sign])
        self._slacks = len(slacks)
        self._columns: dict[Bar, list[tuple[int, int]]] = {}
        self._add(bar for bar, _ in old)

    def dive(self, work: Work) -> list[tuple[Bar, int]] | None:
        """Fix the whole bars of the optimum, or else one that is nearly whole, and solve what is left, and so on."""
        rng, fixed = self._rng, list[tuple[Bar, int]]()
        while work.seconds_left and work.left > -_OVERDRAFT:
            used = self._solve(work.part(work.left / 2))
            # At first some bars are held back, because the end of a dive needs pieces to choose from.
            held_back = 0 if fixed else rng.random()
            step = [
                run for bar, count in used for run in self._fix(bar, int(count + _WHOLE) - (rng.random() < held_back))
            ]
            if not step and (self._uncut() or held_back):
                used.sort(key=lambda entry: -entry[1] - 0.2 * rng.random())
                step = next(filter(None, (self._fix(bar, 1) for bar, _ in used)), [])
            if not step:
                break
            fixed += step
            self._update()
        return None if self._uncut() else fixed

    def _uncut(self) -> bool:
        return bool((self._least[: len(self._items)] > 0).any())

    def _amounts(self, bar: Bar) -> Floats:
        form, (phase, stock, cuts) = self._form, bar
        used = load(form, cuts)
        offcut, product = form.offcut(stock, used), used - form.kerf * sum(pieces for _, pieces in cuts)
        kept = offcut * (offcut >= form.min_offcut)
        misplaced = sum(n for item, n in cuts if (place := form.places.get(item)) and not place[0] <= phase <= place[1])
        return np.array([1, form.stock_lengths[stock], form.costs[stock], product, kept, offcut > 0, misplaced], float)

    def _add(self, bars: Iterable[Bar], duals: Floats | None = None) -> int:
        """Add those that are new and, given `duals`, would lower the LP's value. Says how many."""
        before = len(self._columns)
        for bar in bars:
            if bar in self._columns or not is_valid_pattern(self._form, bar.stock, bar.cuts):
                continue
            cells = [(self._item_rows[item], pieces) for item, pieces in bar.cuts]
            cells += [(len(self._items) + bar.stock, 1), (self._phase_rows[bar.phase], 1)]
            cost, *capped = (self._figures @ self._amounts(bar)).tolist()
            rows, entries = [row for row, _ in cells] + self._cap_rows, [n for _, n in cells] + capped
            if duals is None or cost - duals[rows] @ entries < -1e-7:
                self._model.addCol(cost, 0, np.inf, len(rows), rows, entries)
                self._columns[bar] = cells
        return len(self._columns) - before

    def _fix(self, bar: Bar, count: int) -> list[tuple[Bar, int]]:
        """Cut up to this many of the bar, if any."""
        cells = self._columns[bar]
        count = int(min(count, *(self._most[row] // n for row, n in cells)))
        if count < 1:
            return []
        for row, n in cells:
            self._least[row] -= count * n
            self._most[row] -= count * n
        self._caps -= count * self._figures[1:] @ self._amounts(bar)
        return [(bar, count)]

    def _update(self) -> None:
        """Pass the rows' new bounds on, and drop the columns that no longer fit them."""
        most, columns = self._most.tolist(), enumerate(self._columns.items(), self._slacks)
        gone = {number: bar for number, (bar, cells) in columns if any(n > most[row] for row, n in cells)}
        self._model.deleteCols(len(gone), np.array(list(gone), np.int32))
        for bar in gone.values():
            del self._columns[bar]
        rows = np.arange(self._model.getNumRow(), dtype=np.int32)
        self._model.changeRowsBounds(len(rows), rows, *self._row_bounds())

    def _row_bounds(self) -> tuple[Floats, Floats]:
        lower = np.append(np.where(self._least > 0, self._least, -np.inf), np.full(len(self._caps), -np.inf))
        return lower, np.append(np.where(self._most < UNLIMITED // 2, self._most, np.inf), self._caps + 1e-9)

    def _solve(self, work: Work) -> list[tuple[Bar, float]]:
        """The bars of the optimum. Columns are generated once in any case, and then while there is work left."""
        more = True
        while True:
            run_highs(self._model)
            pivots = max(0, self._model.getInfoValue("simplex_iteration_count")[1])
            work.spend(300 + (5 + len(self._most) / 8) * pivots)
            solution = self._model.getSolution()
            if not (solution.value_valid and solution.dual_valid):
                return []
            duals = np.array(solution.row_dual)
            if not (more and self._generate(duals, work)):
                counts = zip(self._columns, solution.col_value[self._slacks :], strict=True)
                return [(bar, count) for bar, count in counts if count > _WHOLE]
            more = not work.spent

    def _generate(self, duals: Floats, work: Work) -> bool:
        """Add good columns for a few of the phases. False if none has any."""
        phases = [phase for phase, row in self._phase_rows.items() if self._most[row]]
        fruitful = 0
        for phase in self._rng.permutation(phases).tolist():
            bars = list(self._priced(phase, duals, work))
            work.spend(30 * len(bars))
            fruitful += self._add(bars, duals) > 0
            if fruitful >= (1 if work.spent else _PHASES_AT_ONCE):
                break
        return fruitful > 0

    def _priced(self, phase: int, duals: Floats, work: Work) -> Iterator[Bar]:
        """Promising bars of three kinds: any, with an offcut to keep, and with no offcut."""
        form, sizes, capacities = self._form, self._sizes, self._capacities
        weights = self._figures[0] - duals[self._cap_rows] @ self._figures[1:]
        outside = (phase < self._places[:, 0]) | (phase > self._places[:, 1])
        values = duals[: len(sizes)] - (weights @ PRODUCT) * (sizes - form.kerf) - (weights @ MISPLACED) * outside
        prices = (weights @ LENGTH) * np.array(form.stock_lengths) + (weights @ COST) * np.array(form.costs)
        prices += weights @ BARS - duals[self._phase_rows[phase]] - duals[len(sizes) :][: len(prices)]
        with_trim, keeping = weights @ HAS_TRIM, -(weights @ KEPT)

        yield from self._best(phase, capacities, values, prices + with_trim, work)
        if keeping > 0:
            rooms = capacities - form.kerf
            price = prices + with_trim - keeping * rooms
            yield from self._best(phase, rooms - form.min_offcut, values - keeping * sizes, price, work)
        if with_trim > 0:
            # A bonus on length that outweighs the values makes the knapsack fill its room exactly if it can.
            bonus = (2 * np.abs(values / sizes).max() + 1e-9) * min(capacities.max(), 1e4)
            short = self._rng.choice(form.kerf + 1, min(form.kerf + 1, _ROOMS), replace=False)
            rooms = (capacities - short[:, None]).ravel()
            price = np.resize(prices, len(rooms)) + bonus * rooms
            yield from self._best(phase, rooms, values + bonus * sizes, price, work)

    def _best(self, phase: int, rooms: Ints, values: Floats, prices: Floats, work: Work) -> Iterator[Bar]:
        """Patterns worth more than their price. `rooms` and `prices` go through the stock once or several times."""
        items, kinds = self._items.tolist(), len(self._form.supply)
        supply = np.resize(self._most[len(items) :][:kinds], len(rooms)) * (rooms > 0)
        if not supply.any():
            return
        problem = Problem(self._sizes, self._most[: len(items)], rooms, supply, rooms, self._form.rules)
        if rooms is not self._capacities:
            problem = problem.unbanded  # what is left of such a room is not the bar's offcut
        pricer, prices = Pricer(problem, values, work, _CELLS), np.maximum(prices, 0) + 1e-9
        columns = pricer.best(prices, 300)[0]
        for stock, cuts in columns + columns_of(pricer.in_turn(prices, _NODES_EACH, 1000, gainful=True)):
            yield Bar(phase, stock % kinds, tuple([(items[row], pieces) for row, pieces in cuts]))
