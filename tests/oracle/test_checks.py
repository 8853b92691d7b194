"""The checks pass true verdicts, and catch each planted fault."""

from dataclasses import replace

import pytest

from fcms_xl.core.business import Stage
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Design, MachineEffect, Plan, Purchase, RouteEffect, Sensitivity, Stop, WhatIf
from fcms_xl.core.plant import Cell, Machine, Operation, Part, Plant, Settings
from fcms_xl.core.problems import Fix, Limit, Problem
from scripts.hostile import trial
from scripts.hostile.__main__ import main
from scripts.hostile.advice import check_advice, eased, with_addresses
from scripts.hostile.analyses import check_export, check_sensitivity, check_stages, check_today
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop
from scripts.hostile.verdicts import check_design

# The part takes A then B for 20, or C for 30. Today A and B stand apart.
PLANT = Plant(
    Settings(),
    parts=(Part("P", 10),),
    machines=tuple(
        Machine(name, capacity, cost, current_cell=(cell,))
        for name, capacity, cost, cell in (("A", 10, 1, "X"), ("B", None, 1, "Y"), ("C", 10, 3, "Y"))
    ),
    routes=(Operation("P", "ab", 1, "A", 1), Operation("P", "ab", 2, "B", 1), Operation("P", "c", 1, "C", 1)),
    cells=(Cell("X", None, 2), Cell("Y", None, 2)),
)
A, C = (Limit("machines", name, "capacity") for name in "AC")
SHORT = with_addresses(eased(PLANT, {A: 9, C: 5}))


def design(route="ab", cells="XXY", **changes):
    stops = {name: Stop(name, cell) for name, cell in zip("ABC", cells)}
    plan = Plan("P", route, 1, tuple(stops[name] for name in route.upper()))
    costed = cost_design(PLANT, [plan], dict.fromkeys(stops.values(), 1), {"X": [], "Y": []})
    return replace(costed, **{"status": "optimal", "traffic_status": "optimal", "bound": 20} | changes)


def kinds(findings):
    return [finding.kind if finding.false else f"unproven {finding.kind}" for finding in findings]


@pytest.mark.parametrize(
    ("told", "expected"),
    [
        (design(), []),
        (design("c", status="feasible"), ["unproven status feasible"]),
        (design(cells="XYY", traffic_status="feasible"), ["unproven traffic"]),
        (Design("unknown"), ["unproven status unknown"]),
        (Design("infeasible"), ["infeasible"]),
        (design("c"), ["optimal"]),
        (design("c", status="feasible", bound=20.000001), ["unproven status feasible", "bound"]),
        (design(cells="XYY"), ["least traffic"]),
        (design(costs={"operation": 19.999999}), ["reported cost"]),
        (design(stations=design(cells="YYX").stations), ["invalid design"]),
        (design(purchases=(Purchase("A", "X", 1, 1),)), ["invalid design"]),
    ],
)
def test_verdicts(told, expected):
    assert kinds(check_design(Shop(PLANT), told, optimum(Shop(PLANT)))) == expected


def test_a_design_that_is_a_hair_over_a_capacity_is_invalid():
    shop = Shop(eased(PLANT, {A: 9.99999998}))
    assert kinds(check_design(shop, design(), optimum(shop))) == ["invalid design"]


@pytest.mark.parametrize(
    ("advice", "expected"),
    [
        ({"A needs at least 10, but easing Limits!A2 may do instead.": (A, 10)}, []),
        ({"C would do with 10.": (C, 10)}, []),
        ({"C needs at least 10.": (C, 10)}, ["advice: at least"]),
        ({"A needs at least 10.001.": (A, 10.001)}, ["advice: at least"]),
        ({"A would do with 9.9999999.": (A, 9.9999999)}, ["advice: no cure"]),
        ({"A would do with 10.": (A, 10.4)}, ["advice: figure not shown"]),
        ({"A would do with 10, but easing Limits!A3 may do instead.": (A, 10)}, ["advice: instead"]),
        ({"A, 10.": (A, 10), "C, 10: changes that are needed together.": (C, 10)}, ["advice: not needed"]),
        ({"A would do with 10; any one of Limits!A2 and Limits!A3 would do instead.": (A, 10)}, ["advice: instead"]),
        ({"The machines do not all find a place.": None}, ["advice: places"]),
        ({"With a longer Time limit, the solve will say which.": None}, ["advice: more time", "unproven advice"]),
    ],
)
def test_advice(advice, expected):
    problems = tuple(Problem(text, fix=fix and Fix(*fix)) for text, fix in advice.items())
    assert kinds(check_advice(SHORT, Design("infeasible", problems))) == expected


@pytest.mark.parametrize(("total", "false"), [(30, False), (29, True), (31, True), (None, True)])
def test_what_rests_on_a_solve(total, false):
    """With moves at 5, staying put costs 30, as does doing without A."""
    plant = replace(PLANT, settings=Settings(intercell_move_cost=5))
    today = design("c", "XYY", costs={"operation": total}) if total else Design("infeasible")
    row, same = WhatIf("optimal" if total else "infeasible", total), WhatIf("optimal", 20)
    machines = tuple(MachineEffect(name, same if name == "C" else row, (), None) for name in "ABC")
    sensitivity = Sensitivity((RouteEffect("P", "ab", row),), machines)
    told = design(today=today, stages=(Stage(0, total, 0, (), True),), sensitivity=sensitivity)
    found = kinds(it for check in (check_today, check_stages, check_sensitivity) for it in check(plant, told))
    assert found == ["today", "stage", "sensitivity to a route", *["sensitivity to a machine"] * 2] * false


def test_an_export_with_another_optimum_is_caught():
    other = optimum(Shop(eased(PLANT, {A: 9})))
    assert [kinds(check_export(PLANT, best, "lp")) for best in (optimum(Shop(PLANT)), other, None)] == [
        [], ["export"], ["export"]
    ]  # fmt: skip


def test_the_script_prints_each_false_seed(monkeypatch, capsys):
    monkeypatch.setattr(trial, "solve_plant", lambda *_, **__: 1 / 0)
    assert main(["--first", "7", "--plants", "2", "--solver", "CBC", "--show"]) == 1
    printed = capsys.readouterr().out
    assert "Seed 8, CBC: raises ZeroDivisionError" in printed
    assert "Part part=P0" in printed
    assert "2 plants: 2 with a false verdict" in printed
