"""What a design would cost without a route or a machine."""

from __future__ import annotations

from typing import Literal, NamedTuple


class WhatIf(NamedTuple):
    """The cost of a changed plant. ``feasible`` is a valid design without a proof, and an ``estimate`` was not solved.

    An ``unknown`` has no figure: no design was found in time, and there may be none.
    """

    status: Literal["optimal", "feasible", "estimate", "unknown", "infeasible", "no other route"]
    total_cost: float | None = None
    change: float | None = None
    route: str | None = None
    """The route that the part takes instead."""
    doubt: float = 0
    """The most by which a solved change can be off, from the gaps of its solve and of the base."""
    lead_time: float | None = None

    @property
    def exact(self) -> bool:
        return self.status in ("optimal", "infeasible", "no other route") and not self.doubt

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """The worst first: what stops the plant, what may stop it, and then by the rise in cost."""
        return self.change is not None, self.status == "unknown", -(self.change or 0)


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
    copy: str | None = None
    """Of several copies, the Current cell of the one whose loss costs most."""


class Sensitivity(NamedTuple):
    routes: tuple[RouteEffect, ...]
    machines: tuple[MachineEffect, ...]
