"""A linear programme that is built a row at a time, and solved by HiGHS."""

from collections.abc import Mapping
from itertools import accumulate
from typing import TypeAlias

import highspy
import numpy as np

# The search for whole numbers is limited by size. A limit of time would make the drawing depend on the computer.
MOST_NODES, MOST_VARIABLES = 1, 10_000
NEAR_ENOUGH = 0.05

Terms: TypeAlias = Mapping[int, float]  # each variable's coefficient


class Programme:
    def __init__(self) -> None:
        self._costs: list[float] = []
        self._lows: list[float] = []
        self._whole: list[bool] = []
        self._rows: list[tuple[Terms, float]] = []

    def variable(self, low: float = 0.0, whole: bool = False) -> int:
        self._costs.append(0.0)
        self._lows.append(low)
        self._whole.append(whole)
        return len(self._costs) - 1

    def at_least(self, high: int, low: int, gap: float = 0.0) -> None:
        if high != low:
            self._rows.append(({high: 1.0, low: -1.0}, gap))

    def cost_of_gap(self, high: int, low: int, weight: float) -> None:
        self._costs[high] += weight
        self._costs[low] -= weight

    def cost_of_size(self, terms: list[tuple[int, float]], weight: float, constant: float = 0.0) -> None:
        """Of the sum's absolute value."""
        size, summed = self.variable(), dict[int, float]()
        self._costs[size] = weight
        for variable, factor in terms:
            summed[variable] = summed.get(variable, 0.0) + factor
        for sign in (1, -1):
            self._rows.append(({size: 1.0} | {v: -sign * f for v, f in summed.items() if f}, sign * constant))

    def solve(self) -> list[float]:
        """If no whole numbers are found, it does without them."""
        searches = any(self._whole) and len(self._whole) <= MOST_VARIABLES
        return (searches and self._run(whole=True)) or self._run(whole=False)

    def _run(self, whole: bool) -> list[float]:
        model, kinds = highspy.HighsLp(), highspy.HighsVarType
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        model.num_col_, model.num_row_ = len(self._costs), len(self._rows)
        model.col_cost_, model.col_lower_ = np.array(self._costs), self._lows
        model.row_lower_ = [low for _, low in self._rows]
        model.col_upper_, model.row_upper_ = (
            [highspy.kHighsInf] * n for n in (model.num_col_, model.num_row_)
        )
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = [0, *accumulate(len(terms) for terms, _ in self._rows)]
        matrix.index_ = [variable for terms, _ in self._rows for variable in terms]
        matrix.value_ = [factor for terms, _ in self._rows for factor in terms.values()]
        if whole:
            model.integrality_ = [kinds.kInteger if each else kinds.kContinuous for each in self._whole]
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("mip_max_nodes", MOST_NODES)
        solver.setOptionValue("mip_rel_gap", NEAR_ENOUGH)
        solver.passModel(model)
        solver.run()
        is_feasible = solver.getInfo().primal_solution_status == int(highspy.kSolutionStatusFeasible)
        return list(solver.getSolution().col_value) if is_feasible else []
