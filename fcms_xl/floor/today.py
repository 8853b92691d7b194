"""The trips between the places where the machines stand today."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

from ..core.design import Design, Stop
from ..core.floor import Placed
from ..core.floor_costing import Trips


def today_trips(design: Design, places: Sequence[Placed] | None = None) -> Trips:
    """Between the (machine, cell) of today's places, by default those of the design's floor.

    They are those of today's own plans. Without such, the design's trips are shared among all copies of a machine.
    """
    if design.today and design.today.found:
        return design.today.trips
    shares: dict[str, Counter[Stop]] = defaultdict(Counter)
    for row in places or (design.floor.today_places if design.floor else ()):
        shares[row.machine][Stop(row.machine, row.cell)] += 1
    trips: dict[tuple[Stop, Stop], float] = defaultdict(float)
    for leg, amount in design.trips.items():
        if leg[0].machine != leg[1].machine:
            sources, targets = (shares.get(stop.machine) or Counter([Stop(stop.machine, None)]) for stop in leg)
            for source, m in sources.items():
                for target, n in targets.items():
                    trips[source, target] += amount * m / sources.total() * n / targets.total()
    return dict(trips)
