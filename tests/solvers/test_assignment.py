import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from fcms_xl.solvers.assignment import cheapest_assignment


def outcome(solve, costs):
    try:
        rows, columns = solve(costs)
    except ValueError:
        return -1
    assert len(set(rows)) == len(set(columns)) == min(costs.shape) and list(rows) == sorted(rows)
    return costs[rows, columns].sum()


def test_it_agrees_with_scipy_on_ties_forbidden_pairs_and_either_shape():
    random = np.random.default_rng(0)
    for _ in range(600):
        shape = random.integers(0, 9, 2)
        costs = random.normal(size=shape).round(random.choice((0, 9)))
        costs[random.random(shape) < random.choice((0, 0.6))] = np.inf
        assert outcome(cheapest_assignment, costs) == pytest.approx(outcome(linear_sum_assignment, costs))
