"""What comes out: a design, its costs, and how far it is proven."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .problems import Problem

Status = Literal["optimal", "feasible", "invalid", "infeasible", "unknown"]

COST_ELEMENTS = {
    "operation": "Operation",
    "tools": "Tools",
    "employees": "Employees",
    "intercell_moves": "Intercell moves",
    "intracell_moves": "Intracell moves",
    "purchases": "Extra machines",
    "maintenance": "Maintenance",
    "energy": "Energy",
    "carbon": "Carbon",
}
PAID_ONCE = ("tools", "employees", "purchases")


class PartResult(NamedTuple):
    """A part on its chosen route. Costs are at present value; traffic is in units a year."""

    part: str
    route: str
    path: tuple[str, ...]
    demand: float
    family: str
    operation: float
    tools: float
    other: float
    intercell: float
    intracell: float


class WhatIf(NamedTuple):
    """The cost of a changed plant. ``feasible`` is a valid design without a proof; an ``estimate`` was not solved."""

    status: Literal["optimal", "feasible", "estimate", "infeasible", "no other route"]
    total_cost: float | None = None
    change: float | None = None
    route: str | None = None
    """The route that the part takes instead."""

    @property
    def exact(self) -> bool:
        return self.status not in ("feasible", "estimate")


class RouteEffect(NamedTuple):
    part: str
    route: str
    without: WhatIf


class MachineEffect(NamedTuple):
    machine: str
    without: WhatIf
    parts_lost: tuple[str, ...]
    more_capacity: WhatIf | None
    """With 10% more. None if no choice of routes could fill the machine."""


class Sensitivity(NamedTuple):
    routes: tuple[RouteEffect, ...]
    machines: tuple[MachineEffect, ...]


@dataclass(frozen=True, repr=False)
class Design:
    """The answer for one plant. Unless ``found``, only ``status`` and ``problems`` say anything."""

    status: Status
    problems: tuple[Problem, ...] = ()
    routes: Mapping[str, str] = field(default_factory=dict)
    machines: Mapping[str, str] = field(default_factory=dict)
    employees: Mapping[str, list[str]] = field(default_factory=dict)
    extra_machines: Mapping[str, int] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)
    parts: tuple[PartResult, ...] = ()
    loads: Mapping[str, float] = field(default_factory=dict)
    flows: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """Units a year from cell to cell; without steps, from the part's home cell to the machine's."""
    emissions: float = 0
    bound: float = 0
    traffic_status: Literal["optimal", "feasible"] = "feasible"
    solver: str = ""
    stopped: Literal["finished", "time limit", "interrupted"] = "finished"
    sensitivity: Sensitivity | None = None
    seconds: float = field(default=0, compare=False)

    def __repr__(self) -> str:
        return f"<Design: {self.status}" + (f", total cost {self.total_cost:,.2f}>" if self.found else ">")

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def total_cost(self) -> float:
        """NaN without a design, so that it cannot pass for a cost of 0."""
        return sum(self.costs.values()) if self.found else float("nan")

    @property
    def gap(self) -> float:
        return (self.total_cost - self.bound) / self.total_cost if self.total_cost else 0.0

    @property
    def intercell_traffic(self) -> float:
        return sum(row.intercell for row in self.parts)

    @property
    def intracell_traffic(self) -> float:
        return sum(row.intracell for row in self.parts)

    @property
    def grouping_efficacy(self) -> float:
        """Ones inside the blocks of the machine-part matrix, over all ones plus the voids in the blocks."""
        cells = list(self.machines.values())
        size = {cell: cells.count(cell) for cell in set(cells)}
        ones = sum(len(set(row.path)) for row in self.parts)
        inside = sum(self.machines[machine] == row.family for row in self.parts for machine in set(row.path))
        voids = sum(size[row.family] for row in self.parts) - inside
        return inside / (ones + voids) if ones else float("nan")
