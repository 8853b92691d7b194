"""What goes in: one tuple of rows for each input sheet. None stands for a blank cell."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from .present_value import present_value_factor
from .problems import Limit, Place, Problem


class Part(NamedTuple):
    part: str
    demand: float
    notes: str | None = None


class Machine(NamedTuple):
    machine: str
    capacity: float | None = None
    operating_cost: float | None = None
    maintenance_cost: float | None = None
    energy_use: float | None = None
    purchase_cost: float | None = None
    max_extra: int | None = None
    notes: str | None = None


class Operation(NamedTuple):
    part: str
    route: str
    step: float | None
    machine: str
    time: float
    notes: str | None = None


class OperatingCost(NamedTuple):
    part: str
    machine: str
    cost: float
    notes: str | None = None


class ToolUse(NamedTuple):
    part: str
    route: str
    machine: str
    tool: str
    quantity: float
    notes: str | None = None


class ToolCost(NamedTuple):
    machine: str
    tool: str
    cost: float
    notes: str | None = None


class Cell(NamedTuple):
    cell: str
    min_machines: int | None = None
    max_machines: int | None = None
    min_employees: int | None = None
    max_employees: int | None = None
    notes: str | None = None


class Employee(NamedTuple):
    employee: str
    max_cells: int | None = None
    notes: str | None = None


class EmployeeCost(NamedTuple):
    employee: str
    cell: str
    cost: float
    notes: str | None = None


class Rule(NamedTuple):
    """``Require`` or ``Forbid`` one of: part + route, machine + cell, employee + cell."""

    rule: str
    part: str | None = None
    route: str | None = None
    machine: str | None = None
    employee: str | None = None
    cell: str | None = None
    notes: str | None = None

    @property
    def required(self) -> bool:
        return self.rule == "Require"

    def __str__(self) -> str:
        pair = f"route {self.route} for {self.part}" if self.part else f"{self.machine or self.employee} in {self.cell}"
        return f"{self.rule} {pair}"


class Change(NamedTuple):
    """A row of the Scenarios sheet."""

    scenario: str
    change: str
    item: str | None = None
    value: Any = None
    notes: str | None = None


@dataclass(frozen=True)
class Settings:
    present_value: bool = False
    planning_horizon: int | None = None
    annual_cost_increase: float | None = None
    real_interest_rate: float | None = None
    intercell_move_cost: float = 0
    intracell_move_cost: float = 0
    energy_price: float = 0
    emission_factor: float = 0
    carbon_price: float = 0
    carbon_cap: float | None = None
    time_limit: float = 60
    gap_tolerance: float = 0.0001
    solver: str = "Auto"
    notes: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """By field."""

    @property
    def terms(self) -> tuple[float, float, int]:
        """(increase, interest, years). Without present value, one year at no interest: Eq. 1."""
        if not self.present_value:
            return 0, 0, 1
        return self.annual_cost_increase or 0, self.real_interest_rate or 0, self.planning_horizon or 1

    @cached_property
    def factor(self) -> float:
        """What every yearly cost is multiplied by."""
        return present_value_factor(*self.terms)


@dataclass(frozen=True, repr=False)
class Plant:
    """A plant whose data has passed the checks. Get one from ``read`` or ``from_frames``."""

    settings: Settings = Settings()
    parts: tuple[Part, ...] = ()
    machines: tuple[Machine, ...] = ()
    routes: tuple[Operation, ...] = ()
    operating_costs: tuple[OperatingCost, ...] = ()
    tool_use: tuple[ToolUse, ...] = ()
    tool_costs: tuple[ToolCost, ...] = ()
    cells: tuple[Cell, ...] = ()
    employees: tuple[Employee, ...] = ()
    employee_costs: tuple[EmployeeCost, ...] = ()
    rules: tuple[Rule, ...] = ()
    scenarios: tuple[Change, ...] = ()
    warnings: tuple[Problem, ...] = field(default=(), compare=False)
    places: Mapping[Limit, Place] = field(default_factory=dict, compare=False)
    """Where each limit was typed."""
    scenario_errors: Mapping[str, tuple[Problem, ...]] = field(default_factory=dict, compare=False)
    """By scenario. They stop that scenario and nothing else."""

    def __repr__(self) -> str:
        return f"<Plant: {len(self.parts)} parts, {len(self.machines)} machines, {len(self.cells)} cells>"

    @cached_property
    def stepped(self) -> bool:
        """Whether routes give the order of their operations."""
        return any(row.step is not None for row in self.routes[:1])

    @cached_property
    def operations(self) -> dict[str, dict[str, list[Operation]]]:
        """Operations by part and route, in step order."""
        found: dict[str, dict[str, list[Operation]]] = {row.part: {} for row in self.parts}
        for row in self.routes:
            found[row.part].setdefault(row.route, []).append(row)
        if self.stepped:
            for routes in found.values():
                for steps in routes.values():
                    steps.sort(key=lambda row: row.step or 0)
        return found

    @cached_property
    def open_routes(self) -> dict[str, list[str]]:
        """The routes of each part that the rules leave open."""
        found = {part: list(routes) for part, routes in self.operations.items()}
        for rule in self.rules:
            if rule.part:
                found[rule.part] = [route for route in found[rule.part] if (route == rule.route) == rule.required]
        return found

    @cached_property
    def machine_named(self) -> dict[str, Machine]:
        return {row.machine: row for row in self.machines}

    @cached_property
    def tool_cost(self) -> dict[tuple[str, str], float]:
        """What the tools of a (part, route) cost; routes without tools are left out."""
        price = {(row.machine, row.tool): row.cost for row in self.tool_costs}
        total: dict[tuple[str, str], float] = defaultdict(float)
        for row in self.tool_use:
            if row.quantity:
                total[row.part, row.route] += row.quantity * price[row.machine, row.tool]
        return dict(total)

    @cached_property
    def _rates(self) -> dict[tuple[str, str], float]:
        return {(row.part, row.machine): row.cost for row in self.operating_costs}

    def rate(self, part: str, machine: str) -> float | None:
        """The operating cost per unit of time: the pair's own, else the machine's."""
        return self._rates.get((part, machine), self.machine_named[machine].operating_cost)
