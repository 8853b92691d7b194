"""Plants too large for brute force, against the whole model solved by HiGHS."""

import signal
from dataclasses import replace

import pytest

from benchmarks.plain_model import under_highs
from benchmarks.plants import generated
from fcms_xl import solve
from fcms_xl.search.diagnosis.params import DiagnosisParams
from fcms_xl.search.params import SizeParams

from ..brute_force import cost_of, traffic
from ..sheets import mended, with_settings


def true_optimum(plant):
    trace, bound = under_highs(with_settings(plant, gap_tolerance=0))
    assert trace[-1][1] == pytest.approx(bound)
    return bound


@pytest.mark.parametrize("solver", ["Auto", "CBC"])
@pytest.mark.parametrize("seed", range(3))
def test_routes_are_proven_optimal(seed, solver):
    plant = with_settings(generated(110, 6, 2, 0.03, seed=seed), gap_tolerance=0, solver=solver)
    design = solve(plant)
    assert design.status == "optimal"
    assert design.total_cost == pytest.approx(true_optimum(plant)) == cost_of(plant, design)


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_of_a_core_is_not_taken_for_that_of_the_plant(seed, monkeypatch):
    """The core is cut so far that it cannot hold the optimum."""
    monkeypatch.setattr(SizeParams, "proof_core", 4)
    plant = with_settings(generated(110, 6, 2, 0.03, seed=seed), gap_tolerance=0, time_limit=2)
    design = solve(plant)
    assert design.status == "feasible"
    assert design.bound < true_optimum(plant) <= design.total_cost * (1 + 1e-9)


def test_the_relaxed_bound_with_move_costs_is_true(monkeypatch):
    monkeypatch.setattr(SizeParams, "exact", 0)
    monkeypatch.setattr(SizeParams, "quick_root", 0)
    monkeypatch.setattr(SizeParams, "tiny", 0)
    plant = with_settings(generated(25, 9, 3, 0.5, move_cost=40), time_limit=4)
    design, free = solve(plant), solve(with_settings(plant, intercell_move_cost=0))
    assert free.total_cost < design.bound <= true_optimum(with_settings(plant, time_limit=60))
    assert design.total_cost == pytest.approx(cost_of(plant, design))


def test_the_same_input_gives_the_same_design():
    plant = with_settings(generated(600, 20, 4, 0.03), gap_tolerance=0.001, time_limit=600)
    first = solve(plant)
    assert (first.status, first.stopped) == ("optimal", "finished")
    assert solve(plant) == first


@pytest.mark.parametrize("move_cost", [0, 40])
def test_ctrl_c_returns_the_best_design_so_far(move_cost):
    costs = []

    def interrupt_at_the_first_design(progress):
        if progress.cost and not costs:
            costs.append(progress.cost)
            signal.raise_signal(signal.SIGINT)

    plant = with_settings(generated(500, 30, 5, 0.02, move_cost), gap_tolerance=0)
    design = solve(plant, progress=interrupt_at_the_first_design)
    assert (design.status, design.stopped) == ("feasible", "interrupted")
    assert 0 < design.bound < design.total_cost <= costs[0] * (1 + 1e-9)
    assert design.total_cost == pytest.approx(cost_of(plant, design))


def test_cells_beyond_a_proof_say_so_and_leave_the_time_unspent():
    plant = generated(300, SizeParams.grouping_proof + 8, 6, 9)
    design = solve(plant)
    assert (design.status, design.traffic_status, design.stopped) == ("optimal", "feasible", "finished")
    in_rows = {row.machine: f"C{m % 6}" for m, row in enumerate(plant.machines)}
    assert design.intercell_traffic < 0.7 * traffic(plant, design.routes, in_rows)[0]


def test_advice_from_the_rounded_lp_mends_the_plant(monkeypatch):
    monkeypatch.setattr(DiagnosisParams, "largest_exact", 100)
    plant = with_settings(generated(150, 8, 2, -0.1), gap_tolerance=0.05)
    design = solve(plant)
    assert design.status == "infeasible"
    assert all(problem.fix and "at least" not in problem.message for problem in design.problems)
    assert solve(mended(plant, design)).found


def test_sensitivity_that_runs_out_of_time_says_which_rows_are_estimates():
    plant, stages = with_settings(generated(600, 20, 4, 0.05), time_limit=5), []
    plant = replace(
        plant, employees=(), employee_costs=(), cells=tuple(c._replace(min_employees=0) for c in plant.cells)
    )
    design = solve(plant, sensitivity=True, progress=lambda progress: stages.append(progress.stage))
    answers = [row.without for row in design.sensitivity.routes]
    assert len(answers) == 600
    assert any(answer.status == "estimate" and not answer.exact for answer in answers)
    assert min(answer.total_cost for answer in answers if answer.total_cost) >= design.total_cost
    assert any(stage.startswith("Sensitivity: ") for stage in stages)
