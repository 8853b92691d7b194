"""The waiting at a station with several copies (Erlang C, with Allen and Cunneen's correction), and the variability
of its arrivals (Whitt's Queueing Network Analyzer, with Segal and Whitt's rule for fixed routes)."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from .fit import ALLOWANCE
from .plant import Plant
from .queue_network import Floats, Network, Whole, ratio, sums


def erlang_c(copies: Whole, busy: Floats) -> Floats:
    """The chance that a lot has to wait, where ``busy`` copies are at work on average."""
    blocked = np.ones_like(busy)
    # Past this many copies the chance is below 1e-20.
    enough = int(busy.max(initial=0) + 10 * busy.max(initial=0) ** 0.5 + 30)
    for n in range(1, min(int(copies.max(initial=0)), enough) + 1):
        blocked = np.where(n <= copies, busy * blocked / (n + busy * blocked), blocked)
    return ratio(copies * blocked, copies - busy * (1 - blocked))


def waiting(network: Network, year: int, copies: Whole, arrivals: Floats) -> Floats:
    """By station: the days that a lot waits at each visit. Infinite at a station that is full."""
    busy, squares = network.busy(year), network.by_station(network.releases(year)[network.plan] * network.lot_time**2)
    full = (busy > 0) & (busy >= copies * (1 - ALLOWANCE))
    # What is left, on average, of the lot that an arrival finds on a machine.
    residual = (arrivals + network.variability**2) * ratio(squares, 2 * busy) + network.downtime * network.repair
    chance = erlang_c(copies, np.where(full, 0, busy))
    return np.where(full, np.inf, ratio(chance, copies - busy) * residual)


def arrival_variability(network: Network, copies: Whole, least: Floats) -> Floats:
    """By station: the squared coefficient of variation of the time between arrivals, in the year with most work.

    It is worked out as two departures from 1, the figure of random arrivals. One comes from the orders, which each
    plan has of its own, and acts on each plan's lot times. The other comes from the stations before, which smooth or
    bunch a mix of plans, and acts only on the mean lot time.
    """
    year = int(np.argmax(network.demand @ _work_per_unit(network)))
    size, rate, time = len(network.stops), network.releases(year)[network.plan], network.lot_time
    lots, busy, squares = (network.by_station(rate * time**power) for power in range(3))
    servers = np.maximum(copies, 1)
    load = np.minimum(busy / servers, 1) * network.queued
    evenness = ratio(busy**2, lots * squares)
    repairs = 2 * network.downtime * network.repair * ratio(lots, busy)
    service = ratio(1 + network.variability**2, evenness) - 1 + repairs

    legs = np.flatnonzero(network.goes_on)
    flows = sums(network.station[legs + 1] * size + network.station[legs], rate[legs], size * size).reshape(size, size)
    of_arrivals, of_departures = ratio(flows, lots[:, None]), ratio(flows, lots[None, :])
    released = np.maximum(1 - of_arrivals.sum(1), 0)
    passed_on = of_arrivals * of_departures * (2 - load**2 - of_departures)
    from_orders = (released + (of_arrivals * (1 - of_departures) ** 2).sum(1)) * (network.order_variability**2 - 1)
    from_stations = (of_arrivals * of_departures) @ (load**2 * (service - 1) / np.sqrt(servers))
    # Many streams that merge look random, the more so to a station that is often idle.
    streams = ratio(lots**2, network.by_station(rate**2))
    weight = 1 / (1 + 4 * (1 - load) ** 2 * np.maximum(streams - 1, 0))
    sources = np.column_stack([from_orders * weight, from_stations])
    orders, stations = np.linalg.solve(np.eye(size) * (1 + 1e-9) - passed_on, sources).T
    found: Floats = np.maximum(1 + orders + stations * evenness, least)
    return found


def _work_per_unit(network: Network) -> Floats:
    days = network.share[network.plan] * network.lot_time / network.lot[network.visitor]
    return sums(network.visitor, days, len(network.lot))


def least_arrival_variability(plant: Plant) -> dict[str, float]:
    """By machine: a floor under the variability of arrivals that holds for every design, as a bound needs.

    The estimate is never put below it. Arrivals can only be smooth if the orders are, or if they come from few parts
    or mostly from one machine, so it falls with these.
    """
    by_part: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    by_source: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in plant.parts:
        lots = max(plant.demands[row.part]) / (row.lot_size or 1)
        for steps in plant.steps[row.part].values():
            for before, step in zip([{}, *steps], steps):
                for machine in step:
                    by_part[machine][row.part] += lots
                    for source in before:
                        by_source[machine][source] += lots
    floors = {}
    for machine in plant.machine_named:
        largest = max((*by_part[machine].values(), *by_source[machine].values()), default=0)
        share = largest / (sum(by_part[machine].values()) or 1)
        floors[machine] = min(plant.settings.order_variability, 1) ** 2 * max(1 - share, 0)
    return floors
