"""A design set against today: what it takes, what it saves, and when that is paid back."""

from __future__ import annotations

from typing import NamedTuple

NOISE = 1e-11
"""Two totals that differ by less than this share are the same total, added up in another order."""


def difference(first: float, second: float) -> float:
    """The first less the second; exactly 0 where only rounding sets them apart."""
    return first - second if abs(first - second) > NOISE * max(abs(first), abs(second)) else 0.0


class Relocation(NamedTuple):
    machine: str
    source: str
    target: str
    count: int  # type: ignore[assignment]


class CashFlow(NamedTuple):
    """Today's payments less the design's, at the end of ``year``. Year 0 is now."""

    year: int
    amount: float
    discounted: float
    running: float = 0
    """The part of the amount that comes from the costs of running the plant. The rest is paid once."""


class BusinessCase(NamedTuple):
    """A figure is None where there is none. The investment is the relocations, and the purchases beyond today's."""

    investment: float
    saving: float | None
    payback_years: float | None
    irr: float | None
    cash_flows: tuple[CashFlow, ...] = ()
    least_saving: float | None = None
    """What is left of the saving if today's true cost is its lower bound."""


class Stage(NamedTuple):
    """The best design with at most ``most`` relocations. Without a total there is none, or none was found in time."""

    most: int
    total_cost: float | None
    saving: float | None
    relocations: tuple[Relocation, ...]
    proven: bool

    @property
    def moves(self) -> int:
        return sum(row.count for row in self.relocations)
