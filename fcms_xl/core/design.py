"""What comes out: a design, its costs, and how far it is proven."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .business import BusinessCase, Stage
from .business import Relocation as Relocation
from .families import Families
from .floor import FloorPlan
from .flow import Flow, FlowAdvice
from .layout import Move
from .problems import Problem
from .whatif import MachineEffect as MachineEffect
from .whatif import RouteEffect as RouteEffect
from .whatif import Sensitivity as Sensitivity
from .whatif import WhatIf as WhatIf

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
    "relocations": "Relocations",
    "holding": "Holding",
    "travel": "Travel",
}
PAID_ONCE = ("tools", "employees", "purchases", "relocations")


class Stop(NamedTuple):
    """A station by name: the copies of a machine in one cell. A shared machine has no cell."""

    machine: str
    cell: str | None


class Plan(NamedTuple):
    """A route with a station for each of its steps, and the share of the part's demand that follows it."""

    part: str
    route: str
    share: float
    steps: tuple[Stop, ...]


class Station(NamedTuple):
    """``count`` copies are owned and ``bought`` are added. The load is that of ``peak_year``, setups included."""

    machine: str
    cell: str | None
    count: int  # type: ignore[assignment]
    load: float
    bought: int = 0
    setup_load: float = 0
    peak_year: int = 1

    @property
    def stop(self) -> Stop:
        return Stop(self.machine, self.cell)


class Purchase(NamedTuple):
    machine: str
    cell: str | None
    year: int
    count: int  # type: ignore[assignment]


class PartResult(NamedTuple):
    """A part's costs at present value, and its demand and trips in the mean year, over all its plans.

    The route, path and family are those of its largest share. A part that visits only shared machines has no family.
    """

    part: str
    route: str
    path: tuple[str, ...]
    demand: float
    family: str | None
    operation: float
    tools: float
    other: float
    intercell: float
    intracell: float


@dataclass(frozen=True, repr=False)
class Design:
    """The answer for one plant. Unless ``found``, only ``status`` and ``problems`` say anything."""

    status: Status
    problems: tuple[Problem, ...] = ()
    routes: Mapping[str, str] = field(default_factory=dict)
    machines: Mapping[str, str | None] = field(default_factory=dict)
    """The cell with most copies; None for a shared machine."""
    employees: Mapping[str, list[str]] = field(default_factory=dict)
    """By cell. Every cell is a key."""
    extra_machines: Mapping[str, int] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)
    parts: tuple[PartResult, ...] = ()
    loads: Mapping[str, float] = field(default_factory=dict)
    flows: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """Trips a year from cell to cell; without steps, from the part's home cell to the machine's."""
    emissions: float = 0
    bound: float = 0
    traffic_status: Literal["optimal", "feasible"] = "feasible"
    solver: str = ""
    stopped: Literal["finished", "time limit", "interrupted"] = "finished"
    sensitivity: Sensitivity | None = None
    seconds: float = field(default=0, compare=False)
    plans: tuple[Plan, ...] = ()
    """In the order of the parts, each part's largest share first."""
    stations: tuple[Station, ...] = ()
    purchases: tuple[Purchase, ...] = ()
    relocations: tuple[Relocation, ...] = ()
    """A copy that changes only its place has the same cell as its source and its target."""
    trips: Mapping[tuple[Stop, Stop], float] = field(default_factory=dict)
    """A year, between successive steps, shared ones included. Empty without Step."""
    running_costs: tuple[float, ...] = ()
    """For each year, not discounted: all costs but those that are paid once."""
    cells_are_families: bool = False
    """Whether no cell was listed, so that the part families became the cells."""
    today: Design | None = None
    business_case: BusinessCase | None = None
    stages: tuple[Stage, ...] = ()
    """The best designs with at most 1, 2, 3 ... relocations."""
    floor: FloorPlan | None = None
    flow: Flow | None = None
    crew: Mapping[str, float] = field(default_factory=dict)
    """People, by cell."""
    shared_crew: float = 0
    """People at the shared machines."""
    flow_advice: FlowAdvice | None = None
    """The curve of cost against lead time, and the lot sizes."""
    grouping: Families | None = field(default=None, compare=False)
    """The families that were found, where no cell is listed."""
    move_list: tuple[Move, ...] = ()
    """Each copy that is relocated, in an order that riggers can follow."""
    layout_name: str | None = None
    """The layout that was priced, if the machines were not free to move. The bound then holds for that layout only."""
    largest_cell: int | None = None
    """With current cells but none listed, this is the most copies that a cell was allowed to hold."""

    def __repr__(self) -> str:
        return f"<Design: {self.status}" + (f", total cost {self.total_cost:,.2f}>" if self.found else ">")

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def cells(self) -> list[str]:
        return list(self.employees)

    @property
    def families(self) -> dict[str, str | None]:
        """Each part's home cell."""
        return {row.part: row.family for row in self.parts}

    @property
    def resilience(self) -> tuple[MachineEffect, ...]:
        """What the loss of each machine would cost. Empty without the sensitivity analysis."""
        return self.sensitivity.machines if self.sensitivity else ()

    @property
    def total_cost(self) -> float:
        """NaN without a design, so that it cannot pass for a cost of 0."""
        return sum(self.costs.values()) if self.found else float("nan")

    @property
    def gap(self) -> float:
        return (self.total_cost - self.bound) / self.total_cost if self.total_cost else 0.0

    @property
    def gap_amount(self) -> float:
        """The gap as money: the most that could still be saved."""
        return self.total_cost - self.bound

    @property
    def intercell_traffic(self) -> float:
        return sum(row.intercell for row in self.parts)

    @property
    def intracell_traffic(self) -> float:
        return sum(row.intracell for row in self.parts)

    @property
    def grouping_efficacy(self) -> float:
        """Ones inside the blocks of the station-part matrix, over all ones plus the voids in the blocks."""
        size = Counter(row.cell for row in self.stations if row.cell is not None)
        main = {plan.part: plan for plan in reversed(self.plans)}
        ones = inside = voids = 0
        for row in self.parts:
            cells = [stop.cell for stop in set(main[row.part].steps) if stop.cell is not None]
            home = cells.count(row.family) if row.family else 0
            ones, inside, voids = ones + len(cells), inside + home, voids + size[row.family or ""] - home
        return inside / (ones + voids) if ones else 0.0 if self.parts else float("nan")
