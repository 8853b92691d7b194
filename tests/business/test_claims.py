"""No sentence says more than is known: the doubt in the saving, needless moves, and what must be true."""

from dataclasses import replace

import pytest

from fcms_xl import solve, to_frames
from fcms_xl.business import doubt as narrowing
from fcms_xl.business.case import business_case
from fcms_xl.business.conditions import first_condition, must_be_true
from fcms_xl.business.rivals import without_needless_moves
from fcms_xl.business.today import solve_today
from fcms_xl.business.words import figures, headline, stages_verdict
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.sheets.words import money, verdict
from fcms_xl.solvers.clock import Clock
from fcms_xl.study import Rivals, with_business_case
from scripts.hostile.analyses import check_resilience
from scripts.hostile.claims import check_claims, is_true
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop

from ..sheets import with_settings
from .shops import FACTOR, MACHINES, crossed
from .test_case import IMMOVABLE, TWO_ROUTES

SAVING = 160 * FACTOR - 120


def placed(plant, **cells):
    """The design of ``crossed`` with each machine in this cell."""
    stops = {machine: Stop(machine, cell) for machine, cell in cells.items()}
    plans = [Plan("P", "a", 1, (stops["A"], stops["B"])), Plan("Q", "a", 1, (stops["C"], stops["D"]))]
    return cost_design(plant, plans, dict.fromkeys(stops.values(), 1), {"X": [], "Y": []})


def with_gaps(plant, design, own=0, today=0):
    today = replace(design.today, bound=design.today.total_cost - today)
    design = replace(design, bound=design.total_cost - own, today=today)
    return replace(design, business_case=business_case(plant, today, design))


def test_a_saving_that_is_smaller_than_the_gap_tolerance_is_still_found():
    plant = with_settings(crossed(), gap_tolerance=0.5)
    today = solve_today(plant, Clock())
    content = replace(placed(plant, A="X", B="Y", C="X", D="Y"), status="optimal", bound=800)
    _, design = narrowing.narrowed(plant, today, content, Clock())
    assert today.design.total_cost - design.total_cost == pytest.approx(SAVING)
    assert design.total_cost - design.bound <= 0.05 * SAVING


def test_a_today_that_is_too_dear_is_solved_on():
    plant = with_settings(crossed(Routes=TWO_ROUTES), gap_tolerance=0.5)
    today, design = solve_today(crossed(Routes=TWO_ROUTES), Clock()), solve(crossed(Routes=TWO_ROUTES))
    plans = [Plan("P", "b", 1, (Stop("A", "X"),)), today.design.plans[1]]
    dear = cost_design(today.plant, plans, {row.stop: 1 for row in today.design.stations}, {"X": [], "Y": []})
    found, _ = narrowing.narrowed(plant, today._replace(design=replace(dear, status="optimal")), design, Clock())
    assert found.design.total_cost == pytest.approx(480 * FACTOR) and dear.total_cost > 600 * FACTOR


@pytest.mark.parametrize(
    ("own", "today", "said"),
    [
        (0, 0, "That saves 278 over"),
        (0, 10, "That saves about 278 over"),
        (0, 20, "That saves about 278 over 3 years at present value, and is paid back in about 9 months."),
        (20, 0, "That saves 278 over 3 years at present value, and is paid back in 9 months."),
        (0, 60, "That may save up to 278 over 3 years at present value."),
    ],
)
def test_the_headline_hedges_the_saving_as_far_as_today_is_in_doubt(own, today, said):
    design = with_gaps(plant := crossed(), solve(crossed()), own, today)
    assert said in headline(plant, design)
    assert ("that was found" in stages_verdict(design)) == (own + today > 10)


def test_staying_put_is_called_best_only_without_a_gap():
    plant = crossed("Currency,€", Machines=IMMOVABLE)
    design = with_gaps(plant, solve(plant), own=0.05)
    assert headline(plant, design).startswith("Leave every machine where it stands. No move was found that pays")
    assert verdict(design, plant) == "Proven to be the cheapest design, to within €0.05 (0.01%)."


@pytest.mark.parametrize(
    ("currency", "text"), [(None, "-1,235"), ("$", "-$1,235"), ("CHF", "-1,235 CHF"), ("kr.", "-1,235 kr.")]
)
def test_money_has_its_currency(currency, text):
    assert money(with_settings(crossed(), currency=currency), -1234.6) == text


def test_a_move_that_does_not_pay_is_undone_but_not_one_that_does():
    plant = crossed(Machines=[MACHINES, "A,1,X,50", "B,1,Y,90", "C,1,X,80", "D,1,Y,700"])
    design = without_needless_moves(plant, placed(plant, A="Y", B="Y", C="X", D="X"), Clock())
    assert [row.machine for row in design.relocations] == ["A"]


def test_a_free_swap_of_idle_machines_in_full_cells_is_undone():
    machines = [MACHINES, "A,1,X", "B,1,X", "C,1,Y", "D,1,Y", "E,1,X", "F,1,Y"]
    plant = crossed(Machines=machines, Cells=["Cell,Max machines", "X,3", "Y,3"])
    swapped = placed(plant, A="X", B="X", C="Y", D="Y", E="Y", F="X")
    assert (len(swapped.relocations), without_needless_moves(plant, swapped, Clock()).relocations) == (2, ())


def test_what_must_be_true_by_hand():
    """The trips cost 160 a year and the moves 120, so trips and demand may fall to 120 / (160 x FACTOR)."""
    design = solve(plant := crossed("Intracell move cost,0.25"))
    share = 120 / (120 * FACTOR)
    assert [row[:3] for row in design.business_case.break_even] == [
        ("Intercell move cost", 1, pytest.approx(0.25 + 0.75 * share)),
        ("Demand", 160, pytest.approx(160 * share)),
        ("Relocation cost", 120, pytest.approx(120 * FACTOR)),
    ]
    assert not any(row.estimate for row in design.business_case.break_even)
    assert first_condition(plant, design).endswith("the Intercell move cost must be more than 0.55 a trip (now 1).")
    assert list(to_frames(plant, design)["What must be true"]["% change"].round()) == [-45, -60, 149]


def test_today_is_solved_again_at_the_break_even_and_without_time_no_value_is_given():
    """At 4 a trip today makes P on A alone, for 5 a unit. Below 3 it goes back to A and B, which cuts the saving."""
    plant = with_settings(crossed(Routes=TWO_ROUTES), intercell_move_cost=4)
    today, design, stopped = solve_today(plant, Clock()), solve(plant), Clock()
    stopped.stop()
    cases = (
        with_business_case(plant, Rivals(today, None), design, clock).business_case for clock in (Clock(), stopped)
    )
    solved, hurried = (next(row for row in case.break_even if "move" in row.input) for case in cases)
    assert (solved.value, solved.estimate) == (pytest.approx(120 / 160 / FACTOR, rel=0.03), False)
    assert (hurried.value, hurried.outcome) == (None, "not found")
    assert must_be_true(plant, hurried).endswith("was not found in time.")


LOTS = ["Part,Demand,Lot size,Units per move,Unit value", "P,100,5,1,30", "Q,60,5,1,30"]


def test_the_holding_cost_counts_and_its_rate_has_a_break_even():
    machines = [MACHINES, "A,1,X,50,200", "B,1,Y,90,200", "C,1,X,80,200", "D,1,Y,70,200"]
    design = solve(crossed("Holding rate,20%", "Intercell move time,25", Parts=LOTS, Machines=machines))
    held = design.today.costs["holding"] - design.costs["holding"]
    assert held == pytest.approx(160 * 25 / 250 * 30 * 0.2 * FACTOR)
    assert sum(flow.discounted for flow in design.business_case.cash_flows) == pytest.approx(SAVING + held)
    [row] = (it for it in design.business_case.break_even if it.input == "Holding rate")
    assert (row.value, row.outcome) == (None, "pays at 0")


@pytest.mark.parametrize(("capacity", "over"), [(700, False), (520, True)])
def test_today_keeps_max_load_where_it_can_and_else_its_capacity(capacity, over):
    parts = ["Part,Demand,Current route", "P,100,b", "Q,60,"]
    machines = [MACHINES, f"A,1,X,50,{capacity}", "B,1,Y,90", "C,1,X,80", "D,1,Y,70"]
    design = solve(plant := crossed("Max load,80%", Parts=parts, Machines=machines, Routes=TWO_ROUTES))
    assert (design.today.status, design.business_case.today_over_max_load) == ("optimal", over)
    assert any("cannot keep the Max load of 80%" in problem.message for problem in design.problems) == over
    assert figures(plant, design)[4].remark.endswith("Capacity, not Max load." if over else "held to Max load.")


@pytest.mark.parametrize(
    ("said", "own", "most", "true"),
    [
        ("No allowed move pays for itself in one year.", 0, 0, True),
        ("No allowed move pays for itself in one year.", 0, 1, False),
        ("No move was found that pays for itself in one year.", 0, 6, True),
        ("Move 2 machines, for 50. That saves 1,000 in one year.", 990, 990, False),
        ("Move 2 machines. That saves about 1,000 in one year.", 990, 990, True),
        ("Move 2 machines. That saves about 1,000 in one year.", 799, 799, False),
        ("Move 2 machines. That may save up to 1,000 in one year.", 1001, 1100, False),
        ("The best design found that keeps them costs at least 200 more in one year.", -250, -250, True),
        ("The best design found that keeps them costs 200 more in one year.", -250, -250, False),
    ],
)
def test_the_oracle_reads_a_headline(said, own, most, true):
    assert is_true(said, own, most, 0) == true


def test_the_oracle_finds_a_false_range_break_even_and_resilience_row():
    design, best = solve(plant := crossed(Routes=TWO_ROUTES), sensitivity=True), optimum(Shop(plant))
    case, row = design.business_case, design.resilience[1]

    def kinds(**changes):
        return {it.kind for it in check_claims(plant, replace(design, business_case=case._replace(**changes)), best)}

    assert kinds() == set()
    assert "saving's range" in kinds(least_saving=case.saving + 1)
    assert "most saving" in kinds(most_saving=case.saving - 1)
    assert all("break-even" in kinds(break_even=(it._replace(value=it.value * 1.1),)) for it in case.break_even)
    assert not list(check_resilience(plant, plant.machines[1], row))
    assert list(check_resilience(plant, plant.machines[1], row._replace(without=row.without._replace(change=0))))


def test_a_saving_that_rests_on_a_full_machine_ends_where_that_machine_has_room():
    """Today must make P on B for 5, as A holds only 80. The design's free move gives it a way for 3."""
    routes = ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,b,1,B,5", "P,c,1,C,1", "P,c,2,D,2"]
    machines = [MACHINES, "A,1,X,0,80", "B,1,Y", "C,1,X", "D,1,Y"]
    plant = with_settings(
        crossed(Parts=["Part,Demand", "P,100"], Routes=routes, Machines=machines), intercell_move_cost=9
    )
    [row] = (it for it in solve(plant).business_case.break_even if it.input == "Demand")
    assert (row.value, row.estimate) == (pytest.approx(80, abs=0.5), False)
