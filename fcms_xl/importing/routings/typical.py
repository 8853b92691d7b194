"""From a part's orders to one route: the steps of its most typical order, with the time of them all."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ...core.plant import Operation
from ..columns.lines import ONLY_ROUTE
from ..groups import Work, trade_of
from .bookings import Booking, Order, Step

Steps = dict[Step, list[Booking]]
TIME_WEIGHT = 4
"""An order whose machines took all of the part's time is worth this many usual steps."""


@dataclass
class Typical:
    timed: bool
    work: Work
    booked: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By machine, as the log has it."""
    moved: float = 0
    """The time that the routes put on another machine than the log."""

    def operations(self, part: str, orders: list[Order]) -> Iterator[Operation]:
        """Its Demand times their Time, and a Setup for each order, come to the part's booked time."""
        routes = [order.steps() for order in orders]
        spent: dict[Step, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for step, bookings in (each for steps in routes for each in steps.items()):
            spent[step][0] += sum(booking.run for booking in bookings)
            spent[step][1] += sum(booking.setup for booking in bookings)
        route = _one_machine_a_step(_most_typical(routes, spent))
        kept = {step: [0.0, 0.0] for step in route}
        stray = [0.0, 0.0]
        for step, (run, setup) in spent.items():
            nearest = step if step in kept else _nearest(step, route)
            own = kept[nearest] if nearest else stray
            own[0], own[1] = own[0] + run, own[1] + setup
            self.booked[step.machines[0]] += run + setup
            self.moved += (run + setup) * (not nearest or nearest.machines != step.machines)
            named = trade_of(step.operation) or (step.number is not None and (part, step.number))
            self.work[step.machines[0]][named or step.machines[0]] += (run + setup) or 1
        for kind, count in enumerate((sum(order.quantity for order in orders), len(orders))):
            total = sum(own[kind] for own in kept.values())
            for own in kept.values():
                own[kind] = (own[kind] + stray[kind] * (own[kind] / total if total else 1 / len(kept))) / count
        numbers = [step.number for step in route]
        for index, (step, (run, setup)) in enumerate(kept.items(), 1):
            number = index if None in numbers else step.number
            time, once = float(f"{run:.9g}") if self.timed else None, float(f"{setup:.9g}") or None
            yield Operation(
                part, ONLY_ROUTE, number, step.machines[0], time, step.operation or None, once, step.machines[1:]
            )


def _most_typical(routes: list[Steps], spent: dict[Step, list[float]]) -> Steps:
    """A step counts for an order if most orders have its like, and against it if few do."""
    usual = Counter(kind for steps in routes for kind in {_kind(step) for step in steps})
    same = Counter(tuple(steps) for steps in routes)
    on: dict[tuple[str, ...], float] = defaultdict(float)
    for step, times in spent.items():
        on[step.machines] += sum(times)
    total = sum(on.values()) or 1

    def score(steps: Steps) -> tuple[bool, float, int]:
        agreement = sum(usual[kind] / len(routes) - 0.5 for kind in {_kind(step) for step in steps})
        covered = sum(on[machines] for machines in {step.machines for step in steps}) / total
        return 2 * same[tuple(steps)] > len(routes), round(agreement + TIME_WEIGHT * covered, 9), same[tuple(steps)]

    return max(routes, key=score)


def _one_machine_a_step(steps: Steps) -> list[Step]:
    """An order that split a numbered step between machines keeps the one that did most."""
    best: dict[object, Step] = {}
    for step in sorted(steps, key=lambda step: -sum(booking.run for booking in steps[step])):
        best.setdefault(step if step.number is None else step.number, step)
    return [step for step in steps if step in best.values()]


def _kind(step: Step) -> object:
    return trade_of(step.operation) or trade_of(step.machines[0]) or step.machines, step.visit


def _nearest(step: Step, route: Iterable[Step]) -> Step | None:
    """The step of the route that takes the time of one that is not in it."""

    def likeness(other: Step) -> tuple[bool, bool, bool]:
        same_number = step.number is not None and other.number == step.number
        return other.machines == step.machines, same_number, _kind(other) == _kind(step)

    best = max(route, key=likeness)
    return best if any(likeness(best)) else None
