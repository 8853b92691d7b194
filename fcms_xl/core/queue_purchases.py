"""The year in which to buy each copy, where it shortens queues before any load needs it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement, islice
from math import prod
from typing import NamedTuple

import numpy as np

from .design import Purchase
from .fit import ROOM
from .queue_estimate import Estimate, total, weighed
from .queue_network import Floats, Whole

MOST_COMBINATIONS = 20_000
"""Up to this many, all are tried."""


class _Schedules(NamedTuple):
    """The ways to time one station's purchases, the latest first: a row each, and a column for each year."""

    copies: Whole
    cost: Floats
    days: Floats
    """The station's part of the mean lead time."""


def timed_purchases(estimate: Estimate, latest: Sequence[Purchase]) -> tuple[Purchase, ...]:
    """The same copies, no later, at the least cost that meets Max lead time. If none does, as early as helps."""
    needed = estimate.copies_by_year(latest)
    free = np.flatnonzero(needed[0] < estimate.copies)
    if not len(free):
        return tuple(latest)
    choices = _schedules(estimate, needed, free)
    picks = [int(own.cost.argmin()) for own in choices]
    if (limit := estimate.plant.settings.max_lead_time) is not None:
        at_latest = [total(estimate.mean_lead_time(k), _but(estimate, k, needed[k], free)) for k in estimate.years]
        picks = _within(choices, picks, limit * ROOM - np.array(at_latest))
    copies = needed.copy()
    for station, own, pick in zip(free, choices, picks):
        copies[:, station] = own.copies[pick]
    owned = estimate.copies_by_year([row._replace(year=2) for row in latest])[0]
    bought = np.diff(copies, axis=0, prepend=owned[None, :]).T
    stops = estimate.network.stops
    return tuple(Purchase(*stops[int(s)], int(k) + 1, int(bought[s, k])) for s, k in zip(*np.nonzero(bought)))


def _but(estimate: Estimate, year: int, copies: Whole, stations: Whole) -> Floats:
    """The waiting at all other stations."""
    waits = estimate.waiting(year, copies)
    waits[stations] = 0
    return waits


def _schedules(estimate: Estimate, needed: Whole, free: Whole) -> list[_Schedules]:
    plant, years, final = estimate.plant, estimate.years, estimate.copies
    lacking = range(int((final - needed[0]).max()) + 1)
    # By year, by the copies still to come, and by station.
    waits = np.array([[estimate.waiting(k, np.maximum(final - n, needed[k])) for n in lacking] for k in years])
    holding = np.array([weighed(estimate.holding_cost(k)[1] * plant.settings.weights[k], waits[k]) for k in years])
    days = np.array([weighed(estimate.mean_lead_time(k)[1], waits[k]) for k in years])
    factors = np.array([plant.settings.purchase_factor(k + 1) for k in years])
    saved_by_waiting = np.append(-np.diff(factors), 0)
    found = []
    for s in free:
        to_come = _delays(final[s] - needed[:, s])
        price = plant.machine_named[estimate.network.stops[s].machine].purchase_cost or 0
        cost = holding[years, to_come, s].sum(1) - price * (to_come @ saved_by_waiting)
        found.append(_Schedules(final[s] - to_come, cost, days[years, to_come, s]))
    return found


def _delays(most: Whole) -> Whole:
    """Rows of the copies still to come in each year, which never rise. If there are too many such rows, only those
    in which every copy that is not needed sooner comes in one year."""
    every = combinations_with_replacement(range(int(most[0]), -1, -1), len(most) - 1)
    rows = [(*row, 0) for row in islice(every, MOST_COMBINATIONS + 1)]
    if len(rows) > MOST_COMBINATIONS:
        rows = [(int(most[0]),) * k + (0,) * (len(most) - k) for k in range(len(most))]
    delays: Whole = np.unique(np.minimum(rows, most), axis=0)[::-1]
    return delays


def _within(choices: Sequence[_Schedules], picks: list[int], allowed: Floats) -> list[int]:
    """The cheapest schedules whose days add up to no more than is ``allowed`` in any year."""

    def excess(days: Floats) -> Floats:
        over: Floats = np.maximum(days - allowed, 0).sum(-1)
        return over

    def days_of(picks: Sequence[int]) -> Floats:
        return np.array([own.days[pick] for own, pick in zip(choices, picks)]).sum(0)  # type: ignore[no-any-return]

    earliest = [len(own.cost) - 1 for own in choices]
    if not np.isfinite(allowed).all() or excess(days_of(earliest)):
        return earliest
    if not excess(days_of(picks)):
        return picks
    sizes = [len(own.cost) for own in choices]
    if prod(sizes) <= MOST_COMBINATIONS:
        every = np.indices(sizes).reshape(len(sizes), -1)
        cost = sum(own.cost[row] for own, row in zip(choices, every))
        days = np.sum([own.days[row] for own, row in zip(choices, every)], axis=0)
        return [int(pick) for pick in every[:, np.where(excess(days) > 0, np.inf, cost).argmin()]]
    while now := excess(days := days_of(picks)):
        # The change that removes a day of the excess at the least cost.
        prices = []
        for own, pick in zip(choices, picks):
            gain = now - excess(days - own.days[pick] + own.days)
            prices.append(np.where(gain > 1e-12 * now, (own.cost - own.cost[pick]) / np.maximum(gain, 1e-300), np.inf))
        station = int(np.argmin([own.min() for own in prices]))
        if not np.isfinite(prices[station].min()):
            return earliest
        picks[station] = int(prices[station].argmin())
    return picks
