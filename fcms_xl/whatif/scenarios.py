"""The base plant and each scenario, solved side by side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

from ..business.tables import arrow
from ..core.design import Design, Plan, Purchase, Stop
from ..core.plant import Plant
from ..core.problems import Problem
from ..core.run import BASE
from ..evaluating.evaluate import evaluate_one
from ..solvers.clock import Clock
from ..solvers.parallel import run_all
from ..study import Study, whole_study
from ..tables.scenario_changes import layout_in, scenario_plant
from .exchange import with_layouts_exchanged


class Difference(NamedTuple):
    """What a scenario does otherwise than the base.

    ``what`` is Route, Plan (the same route on other stations), Machine, Relocation, Employee or Extra machines.
    """

    scenario: str
    what: str
    item: str
    base: str
    changed: str


def compare_scenarios(plant: Plant, clock: Clock, executor: Executor | None = None) -> dict[str, Design]:
    """By name, the base first. Each has the whole of its Time limit. Only the base gets stages."""
    names = list(dict.fromkeys(row.scenario for row in plant.scenarios))
    plants = {BASE: plant} | {name: scenario_plant(plant, name) for name in names if name not in plant.scenario_errors}
    jobs = [partial(_solved, each, layout_in(plant, name), name != BASE) for name, each in plants.items()]
    solved = run_all(jobs, len(plant.routes), "Comparing", clock, executor)
    skipped = Design("unknown", (Problem("The comparison was interrupted before this scenario."),))
    studies = {name: study or Study(plants[name], skipped) for name, study in zip(plants, solved)}
    designs = with_layouts_exchanged(studies, clock)
    return {name: designs.get(name) or Design("invalid", plant.scenario_errors[name]) for name in [BASE, *names]}


def _solved(plant: Plant, layout: str | None, brief: bool, clock: Clock) -> Study:
    if layout is None:
        return whole_study(plant, clock, brief=brief)
    return Study(plant, evaluate_one(plant, layout, clock, brief=brief))


def differences(designs: Mapping[str, Design]) -> Iterator[Difference]:
    base = designs[BASE]
    for name, design in designs.items():
        if name == BASE or not (design.found and base.found):
            continue
        spread = _in_several_cells(base) | _in_several_cells(design)
        before, after = _choices(base, spread), _choices(design, spread)
        for what, chosen in after.items():
            for item in before[what] | chosen:
                told = what == "Plan" and base.routes[item] != design.routes[item]
                if before[what].get(item) != chosen.get(item) and not told:
                    yield Difference(name, what, item, before[what].get(item, "none"), chosen.get(item, "none"))


def _in_several_cells(design: Design) -> set[str]:
    return {machine for machine, cells in Counter(row.machine for row in design.stations).items() if cells > 1}


def _choices(design: Design, spread: set[str]) -> dict[str, dict[str, str]]:
    """In words, by kind and item. Plans and purchases name the cell only of the machines that are ``spread``."""

    def named(stop: Stop) -> str:
        return f"{stop.machine} in {stop.cell}" if stop.machine in spread else stop.machine

    def plan(row: Plan) -> str:
        return " → ".join(map(named, row.steps)) + (f" ({row.share:.1%})" if row.share < 1 else "")

    def purchase(row: Purchase) -> str:
        return f"{row.count}" + f" for {row.cell}" * (row.machine in spread) + f" in year {row.year}" * (row.year > 1)

    def times(count: int, text: str) -> str:
        return text if count == 1 else f"{count} × {text}"

    return {
        "Route": dict(design.routes),
        "Plan": _joined((row.part, plan(row)) for row in design.plans),
        "Machine": _joined((it.machine, times(it.count, it.cell or "shared")) for it in design.stations if it.count),
        "Relocation": _joined((it.machine, times(it.count, arrow(it))) for it in design.relocations),
        "Employee": _joined((employee, cell) for cell, team in design.employees.items() for employee in team),
        "Extra machines": _joined((row.machine, purchase(row)) for row in design.purchases),
    }


def _joined(texts: Iterable[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for item, text in texts:
        found.setdefault(item, []).append(text)
    return {item: ", ".join(own) for item, own in found.items()}
