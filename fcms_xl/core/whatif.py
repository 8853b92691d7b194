"""What a design would cost without a route or a machine."""

from __future__ import annotations

from typing import Literal, NamedTuple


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
