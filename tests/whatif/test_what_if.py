"""Sensitivity, resilience and scenarios."""

import multiprocessing
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import psutil
import pytest

from fcms_xl import FcmsError, compare, solve
from fcms_xl.examples import paper
from fcms_xl.solvers import parallel
from fcms_xl.solvers.clock import Clock
from fcms_xl.whatif.scenarios import Difference, differences

from ..sheets import PAPER_TOTAL, read_sheets, tiny

LIMITED = ["Machine,Operating cost,Capacity", "A,1,28", "B,2,15", "C,1,"]
ROUTES = ["Part,Route,Machine,Time", "P,a,A,1", "P,b,B,1", "Q,a,A,2", "Q,b,B,2", "R,c,C,1"]


def compared(*rows, **sheets):
    return compare(read_sheets(tiny(Scenarios=["Scenario,Change,Item,Value", *rows], **sheets)))


def test_each_kind_of_answer():
    plant = read_sheets(tiny(Parts=["Part,Demand", "P,10", "Q,10", "R,1"], Machines=LIMITED, Routes=ROUTES))
    routes, machines = solve(plant, sensitivity=True).sensitivity
    assert [row.without.status for row in routes] == ["infeasible", "infeasible", "no other route"]
    assert [(row.without.status, row.parts_lost) for row in machines[1:]] == [
        ("infeasible", ()),
        ("infeasible", ("R",)),
    ]
    assert [row.more_capacity and row.more_capacity.change for row in machines] == [-10, 0, None]


def test_doing_without_a_machine():
    machines = solve(read_sheets(tiny()), sensitivity=True).sensitivity.machines
    assert [(row.without.change, row.without.exact) for row in machines] == [(30, True), (0, True)]


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        (["S,Demand factor,,2"], 60),
        (["S,demand_factor,q,150%"], 40),
        (["S,Demand,P,100", ",Demand factor,,2"], 240),
        (["S,Operating cost,A,3"], 60),
        (["S,Capacity,A,20", "s,Operating cost,B,5"], 70),
        (
            ["S,Present value,,Yes", "S,Planning horizon,,2", "S,Annual cost increase,,0", "S,Real interest rate,,0%"],
            60,
        ),
    ],
)
def test_a_scenario_changes_its_own_plant_only(rows, total):
    assert {name: design.total_cost for name, design in compared(*rows).items()} == {"Base": 30, "S": total}


def test_a_blank_value_lifts_a_capacity():
    designs = compared("S,Capacity,A,", Machines=LIMITED[:3])
    assert list(differences(designs)) == [Difference("S", "Route", "P", "b", "a")]


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("Bad,Capasity,A,1", "B2", "Did you mean “Capacity”?"),
        ("Bad,Capacity,AA,1", "C2", "Did you mean “A”?"),
        ("Bad,Capacity,,1", "C2", "Name the machine"),
        ("Bad,Energy price,A,1", "C2", "Leave Item blank"),
        ("Bad,Demand,P,-1", "D2", "negative"),
        ("Bad,Demand,P,", "D2", "blank"),
        ("Bad,Demand factor,,+20%", "D2", "Type 1.2"),
        ("Bad,Real interest rate,,5", "D2", "percent sign"),
        ("Bad,Present value,,Yes", "D2", "Planning horizon is needed"),
    ],
)
def test_a_bad_row_stops_only_its_scenario(row, cell, words):
    designs = compared(row, "Good,Demand factor,,2")
    assert [design.status for design in designs.values()] == ["optimal", "invalid", "optimal"]
    assert designs["Bad"].problems[0].place == ("Scenarios", cell)
    assert words in designs["Bad"].problems[0].message


def test_a_scenario_cannot_take_the_place_of_the_base():
    designs = compared("Base,Demand factor,,2")
    assert designs["Base"].total_cost == 30
    assert any("name of the unchanged plant" in problem.message for problem in designs["Base"].problems)


def test_an_infeasible_scenario_gives_its_reason_at_its_own_cell():
    designs = compared("Tight,Capacity,A,25", "Tight,Capacity,B,0", "Good,Demand factor,,2")
    assert [design.status for design in designs.values()] == ["optimal", "infeasible", "optimal"]
    assert str(designs["Tight"].problems[0]).startswith(
        "Scenarios!D2: A needs at least 30 time units a year but has 25"
    )


def test_any_executor_gives_the_same_answers():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        designs, design = compare(paper(), executor=pool), solve(paper(), sensitivity=True, executor=pool)
    assert designs == compare(paper())
    assert design == solve(paper(), sensitivity=True)
    assert [designs[name].total_cost for name in ("Base", "One year")] == pytest.approx([PAPER_TOTAL, 50_864])


@pytest.fixture
def workers(monkeypatch):
    """Even a small plant goes to worker processes."""
    monkeypatch.setattr(parallel, "SMALL", 0)
    monkeypatch.setattr(parallel, "CORES", 2)


def process_id(clock):
    return os.getpid()


def fail(clock):
    raise FcmsError("as it would here")


def test_jobs_run_in_other_processes_which_then_end(workers):
    used = set(parallel.run_all([process_id] * 6, 1, "", Clock(), None))
    assert (len(used), os.getpid() in used, any(map(psutil.pid_exists, used))) == (2, False, False)
    assert compare(paper())["One year"].total_cost == 50_864


def test_a_failure_in_a_worker_is_raised_here(workers):
    with pytest.raises(FcmsError, match="as it would here"):
        parallel.run_all([fail, process_id], 1, "", Clock(), None)


def test_without_workers_the_jobs_run_here(workers, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/gone/python")
    assert parallel.run_all([process_id] * 2, 1, "", Clock(), None) == [os.getpid()] * 2


def wait_for_the_stop(path, clock):
    path.touch()
    while clock.left:
        time.sleep(0.01)
    return "best so far"


def test_a_stop_reaches_the_workers(workers, tmp_path):
    clock = Clock(listener=lambda _: len(list(tmp_path.iterdir())) == 2 and clock.stop())
    jobs = [partial(wait_for_the_stop, tmp_path / name) for name in "abc"]
    assert parallel.run_all(jobs, 1, "", clock, None) == ["best so far", "best so far", None]
