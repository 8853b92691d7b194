"""Small plants with queues are proven, and a Max lead time that cannot be met gets its cause and cure."""

from dataclasses import replace

import pytest

from fcms_xl import export, solve
from fcms_xl.model.shop import shop_of
from fcms_xl.search.diagnosis.verdict import without_design
from fcms_xl.search.solve import solve_plant
from fcms_xl.solvers.clock import Clock
from fcms_xl.solvers.solver import Solver
from scripts.hostile.draw import drawn
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop
from scripts.hostile.trial import check_plant
from scripts.hostile.verdicts import unproven

from ...sheets import mended, with_settings
from .test_lagrangian import queued


def test_small_plants_agree_with_brute_force_on_the_estimated_cost():
    plants = [plant for plant in map(drawn, range(120, 200)) if plant.weighs_queues and not plant.settings.split_demand]
    assert len(plants) >= 10
    assert {finding for plant in plants for finding in check_plant(plant, "HiGHS")} <= {unproven("traffic")}


def test_a_copy_is_bought_only_to_shorten_the_queue():
    plant = queued(1)
    plant = replace(plant, machines=(plant.machines[0]._replace(purchase_cost=50, max_extra=2), plant.machines[1]))
    design = solve(plant)
    assert (design.status, design.extra_machines) == ("optimal", {"A": 1})
    assert design.total_cost == pytest.approx(float(optimum(Shop(plant)).figures.cost))


def after_a_search_in_vain(plant, search=solve_plant):
    return without_design(shop_of(plant), Solver(), Clock(), search, ruled_out=False)


@pytest.mark.parametrize("verdict", [solve, after_a_search_in_vain])
def test_an_impossible_max_lead_time_gets_its_cause_and_a_cure(verdict):
    design = verdict(plant := queued(1, max_lead_time=2))
    (message,) = (problem.message for problem in design.problems if problem.fix)
    assert design.status == "infeasible"
    assert "No design meets the Max lead time of 2 working days" in message and "The queue at A in X" in message
    assert solve(mended(plant, design)).found


def test_without_a_bound_a_max_lead_time_is_not_called_impossible():
    def without_proof(*arguments):
        return replace(solve_plant(*arguments), status="feasible", bound=0)

    design = after_a_search_in_vain(queued(1, max_lead_time=2), without_proof)
    assert design.status == "unknown" and "although one may exist" in design.problems[0].message


def test_a_quickest_design_that_meets_the_limit_is_an_answer():
    assert after_a_search_in_vain(queued(1, max_lead_time=25)).flow.lead_time <= 25


def test_a_cure_for_max_load_comes_with_the_lead_time_that_it_needs():
    design = solve(plant := queued(1, max_lead_time=2, max_load=0.3))
    assert [fix.limit.field for problem in design.problems for fix in problem.fixes] == ["max_load", "max_lead_time"]
    assert solve(mended(plant, design)).found


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_an_export_says_what_it_leaves_out(name, tmp_path):
    note = export(plant := queued(1, max_lead_time=90), tmp_path / name)
    assert "leaves out the holding cost and Max lead time" in note
    assert note in (tmp_path / name).read_text().splitlines()[0]
    assert not export(with_settings(plant, holding_rate=0, max_lead_time=None), tmp_path / name)
