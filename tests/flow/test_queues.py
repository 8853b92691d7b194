"""The estimate and the simulation, against exact results, each other and Ciw."""

from dataclasses import replace

import pytest
from pytest import approx

from benchmarks.flow_designs import KINDS, drawn
from fcms_xl.core.costing import cost_design
from fcms_xl.core.plant import Machine, Operation, Part, YearDemand
from fcms_xl.core.queue_estimate import flow_of
from fcms_xl.core.queue_formulas import least_arrival_variability
from fcms_xl.flow.simulation import BATCHES, STRETCH, WARM_UP, Simulation, simulate
from fcms_xl.solvers.clock import Clock

from .shops import estimated, laid_out, line, simulated

STEADY = {"order_variability": 0, "time_variability": 0}
TWO_PARTS = replace(
    line(),
    parts=(Part("P", 100, lot_size=1), Part("Q", 300, lot_size=10)),
    routes=(Operation("P", "1", 1, "M0", 1), Operation("Q", "1", 1, "M0", 0.1, setup=1.5)),
)
EXACT = {
    "M/M/1": (line(), 5),
    "M/D/1": (line(time_variability=0), 3),
    "M/G/1 by the machine's own variability": (line(machine={"time_variability": 0.5}), 3.5),
    "M/M/4": (line(demand=800, machine={"count": 4}), 1.745541),
    "M/M/1 in series": (line((1, 0.5, 0.75)), 5 + 0.5 / 0.6 + 0.75 / 0.4),
    "even downtime": (line((0.8,), machine={"downtime": 0.2}), 5),
    # Pollaczek and Khinchine, with a mean time of 1 and a second moment of 1 + 2 x 0.2 x the repair.
    "long repairs": (line((0.8,), 125, machine={"downtime": 0.2, "repair_time": 5}, time_variability=0), 2.5),
    "short repairs": (line((0.8,), 125, machine={"downtime": 0.2, "repair_time": 0.002}, time_variability=0), 1.5004),
    "two parts, weighted by demand": (TWO_PARTS, (0.4 * 2 + 0.12 * 12.5) / 0.6 + (100 * 1 + 300 * 2.5) / 400),
    "a wait, and a move": (line((1, 1), step={"wait": 2}, intracell_move_time=0.25, **STEADY), 6.25),
    "overlap": (line((0.4, 0.5), 100, 10, part={"units_per_move": 2}, overlap_in_a_cell=True, **STEADY), 9 - 8 * 0.4),
    "half a lot a year": (line((0.2,), 500, 1000), 200 / 0.6),
    "ten million lots a year": (line((2e-5,), 1e7), 1e-4),
    "300 working days": (line(working_days=300), 6),
}


@pytest.mark.parametrize("name", EXACT)
def test_both_agree_with_exact_results(name):
    plant, days = EXACT[name]
    flow, run = estimated(plant), simulated(plant)
    assert flow.lead_time == approx(days, rel=1e-6)
    assert flow.wip == approx(days * sum(row.demand for row in plant.parts) / plant.settings.working_days, rel=1e-6)
    assert run.settled and run.error <= 0.02 * days
    assert run.lead_time == approx(days, abs=2 * run.error + 1e-6 * days)


def test_the_simulation_agrees_with_the_exact_wait_of_regular_orders():
    """D/M/1 at a load of 0.8: the root of s = exp(-(1 - s) / 0.8) is 0.62863."""
    run = simulated(line(order_variability=0))
    assert run.lead_time == approx(1 / (1 - 0.62863), abs=2 * run.error)


@pytest.mark.parametrize(("seed", "kind", "orders"), [(5, "few parts", 1), (1, "line", 0.5), (7, "line", 1)])
def test_the_simulation_agrees_with_ciw(seed, kind, orders):
    pytest.importorskip("ciw")
    from benchmarks.flow_ciw import by_ciw

    plant, design = drawn(seed, kind, orders, plain=True)
    # Ciw is slow, and a lighter load settles sooner.
    plant = replace(plant, parts=tuple(row._replace(demand=0.85 * row.demand) for row in plant.parts))
    ours, theirs = simulated(plant, design), by_ciw(plant, design, 20_000)
    assert flow_of(plant, design).mean.waiting > 3 * theirs.error
    assert ours.lead_time == approx(theirs.lead_time, abs=1.5 * (ours.error + theirs.error))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("orders", [0, 1, 1.5])
def test_the_estimate_is_near_the_simulation_and_above_its_floor(kind, orders):
    plant, design = drawn(5, kind, orders)
    flow, floors = flow_of(plant, design), least_arrival_variability(plant)
    assert flow.lead_time == approx(simulated(plant, design, 0.04).lead_time, rel=0.1 if orders == 1 else 0.25)
    assert all(row.arrival_variability >= floors[row.machine] for row in flow.queues)
    assert sum(time.wip for time in flow.cells.values()) == approx(flow.wip)
    assert sum(time.wip for time in flow.parts.values()) == approx(flow.wip)


def test_the_interval_holds_the_truth_about_19_times_in_20():
    runs = [simulated(line(demand=125), precision=1, seed=seed) for seed in range(20)]
    assert sum(abs(run.lead_time - 2) <= run.error for run in runs) >= 17
    assert sum(abs(run.lead_time - 2) <= run.error / 4 for run in runs) <= 13
    assert runs[0] == simulated(line(demand=125), precision=1, seed=0) != runs[1]


def test_a_move_to_another_cell_or_a_shared_machine_is_intercell_and_has_no_overlap():
    plant = line((0.1,) * 4, 10, 10, intercell_move_time=1, intracell_move_time=0.01, overlap_in_a_cell=True, **STEADY)
    plant = replace(plant, machines=(*plant.machines[:3], plant.machines[3]._replace(shared=True)))
    flow = estimated(plant, cells={"M2": "B", "M3": None})
    assert flow.mean[:3] == approx((4 - 0.9, 0, 2.01), abs=1e-6)
    assert {cell: time.days for cell, time in flow.cells.items()} == approx({"A": 2.11, "B": 2, None: 1})


def test_a_machine_without_capacity_has_no_queue_and_one_without_work_no_waiting():
    plant = line((1, 30))
    plant = replace(plant, machines=(plant.machines[0], Machine("M1"), Machine("Idle", 0), Machine("Spare", 100)))
    flow, run = estimated(plant), simulated(plant)
    assert [(row.load, row.waiting) for row in flow.queues[1:]] == [(None, 0), (None, 0), (0, 0)]
    assert flow.lead_time == approx(35) and run.lead_time == approx(35, abs=2 * run.error)


def test_a_full_station_and_a_plant_without_demand_have_nothing_to_simulate():
    full = estimated(line(demand=250))
    assert (full.lead_time, full.wip, full.highest_load, full.queues[0].steady) == (None, None, 1, False)
    assert simulated(line(demand=250)) is None and simulated(line(demand=0)) is None


def test_the_flow_is_that_of_the_slowest_year():
    plant = line(demand=125, present_value=True, planning_horizon=3)
    plant = replace(plant, demand_by_year=(YearDemand("P", 2, 200), YearDemand("P", 3, 0)))
    flow, run = estimated(plant), simulated(plant)
    assert (flow.year, flow.lead_time) == (2, approx(5)) and run.lead_time == approx(5, abs=2 * run.error)


def test_split_demand_releases_lots_on_each_plan():
    plant = line(demand=250, machine={"count": 2}, split_demand=True)
    whole = laid_out(plant)
    stops = [whole.stations[0].stop._replace(cell=cell) for cell in "AB"]
    plans = [whole.plans[0]._replace(share=share, steps=(stop,)) for share, stop in zip((0.8, 0.2), stops)]
    design = cost_design(plant, plans, dict.fromkeys(stops, 1), whole.employees)
    days, run = 0.8 * 5 + 0.2 * 1.25, simulated(plant, design)
    assert flow_of(plant, design).parts["P"].days == approx(days) and run.lead_time == approx(days, abs=2 * run.error)


def test_a_spent_clock_gives_the_shortest_run_and_a_stop_ends_it(monkeypatch):
    plant = line(demand=249.9)
    design, flow, clock = laid_out(plant), estimated(plant), Clock()
    run = simulate(plant, design, flow, Clock().within(0))
    assert run.lots == BATCHES * STRETCH and not run.settled
    play, played = Simulation.play, []

    def stopping(self, visits):
        played.append(visits)
        if len(played) == 3 * (BATCHES + WARM_UP):
            clock.stop()
        return play(self, visits)

    monkeypatch.setattr(Simulation, "play", stopping)
    assert simulate(plant, design, flow, clock).lots == 3 * BATCHES * STRETCH
