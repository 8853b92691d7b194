"""Traffic as a function of the placement, in the forms that the search and the proof need.

Both classes measure the dearer kind of traffic, so less is always better: intercell, or with ``scatter`` intracell.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from ...model.cells import Layout
from ...model.plans import Plans
from ...model.shop import Shop
from ...solvers.matrix import Array


class Grouping(NamedTuple):
    """The limits on a placement."""

    machines: Array
    least: Array
    most: Array
    allowed: Array
    twins: list[int]
    scatter: bool

    @staticmethod
    def of(shop: Shop) -> Grouping:
        cells = shop.cells
        machines, held = np.flatnonzero(~cells.shared), cells.required | (cells.pinned > 0)
        allowed = cells.allowed & (held | ~held.any(1, keepdims=True))
        most = np.minimum(cells.most[:-1], len(machines)).astype(int)
        return Grouping(machines, cells.least[:-1], most, allowed[machines, :-1], cells.twins, shop.scatter)

    def placement(self, layout: Layout) -> Array:
        return np.asarray(layout.owned[self.machines].argmax(1))

    def layout(self, placement: Array, before: Layout) -> Layout:
        cell_of = before.owned.argmax(1)
        cell_of[self.machines] = placement
        there = cell_of[:, None] == np.arange(before.owned.shape[1])
        return Layout(*(there * table.sum(1, keepdims=True) for table in before))


class PairTraffic:
    """Traffic that is a sum over pairs of machines: the successive steps of routes."""

    def __init__(self, weights: Array, grouping: Grouping) -> None:
        self.weights, self.scatter, self.cells = weights, grouping.scatter, len(grouping.least)
        self.sign = -1 if grouping.scatter else 1
        self.width = len(weights)
        self.effort = len(weights) * self.cells

    def start(self, placement: Array) -> float:
        """Begin to follow a placement, and return its traffic."""
        self.pull = self.weights @ np.eye(self.cells)[placement]
        inside = self.pull[np.arange(len(placement)), placement].sum() / 2
        return float(inside if self.scatter else self.weights.sum() / 2 - inside)

    def changes(self, placement: Array) -> Array:
        """Machine by cell: what moving that machine there would add."""
        return np.asarray(self.sign * (self.pull[np.arange(len(placement)), placement][:, None] - self.pull))

    def move(self, machine: int, old: int, new: int) -> None:
        self.pull[:, old] -= self.weights[machine]
        self.pull[:, new] += self.weights[machine]

    def at_least(self, placed: Array, order: Array, full: Array) -> Array:
        """Lower bounds for partial placements, given as (placement, cell, first machines of ``order``) flags."""
        k = placed.shape[2]
        weights = self.weights[np.ix_(order[:k], order)]
        pull = (placed.reshape(-1, k) @ weights).reshape(len(placed), self.cells, -1)
        inside = (pull[:, :, :k] * placed).sum((1, 2)) / 2
        if self.scatter:
            return np.asarray(inside + np.where(full[:, :, None], np.inf, pull[:, :, k:]).min(1).sum(1))
        joinable = (pull[:, :, k:] * ~full[:, :, None]).max(1).sum(1)
        return np.asarray(weights[:, :k].sum() / 2 - inside + weights[:, k:].sum() - joinable)


class FamilyTraffic:
    """Traffic of routes without steps: it depends on how many of a route's machines its fullest cell holds."""

    def __init__(self, groups: Counter[tuple[int, ...]], grouping: Grouping) -> None:
        self.scatter, self.cells, machines = grouping.scatter, len(grouping.least), len(grouping.allowed)
        self.demand = np.array(list(groups.values()), float)
        self.sizes = np.array([len(group) for group in groups], int)
        visits = [(g, *visit) for g, group in enumerate(groups) for visit in Counter(group).items()]
        self.group, self.machine, self.times = np.array(visits, int).reshape(-1, 3).T
        self.slots = (self.machine[:, None] * self.cells + np.arange(self.cells)).ravel()
        self.width = len(groups)
        self.effort = len(self.slots) + machines * self.cells
        self.weights = np.zeros((machines, machines))
        """A stand-in by pairs, which is quicker to search."""
        for group, demand in groups.items():
            self.weights[np.ix_(group, group)] += demand / len(group)
        np.fill_diagonal(self.weights, 0)

    def start(self, placement: Array) -> float:
        self.counts = np.zeros((self.width, self.cells), int)
        np.add.at(self.counts, (self.group, placement[self.machine]), self.times)
        home = self.counts.max(1)
        return float(self.demand @ (home - 1 if self.scatter else self.sizes - home))

    def changes(self, placement: Array) -> Array:
        counts = self.counts[self.group]
        home = counts.max(1, keepdims=True)
        counts[np.arange(len(counts)), placement[self.machine]] -= self.times
        growth = np.maximum(counts + self.times[:, None], counts.max(1, keepdims=True)) - home
        total = np.bincount(self.slots, (growth * self.demand[self.group, None]).ravel(), len(placement) * self.cells)
        return (total if self.scatter else -total).reshape(-1, self.cells).astype(float)

    def move(self, machine: int, old: int, new: int) -> None:
        own = self.machine == machine
        self.counts[self.group[own], old] -= self.times[own]
        self.counts[self.group[own], new] += self.times[own]

    def at_least(self, placed: Array, order: Array, full: Array) -> Array:
        k = placed.shape[2]
        visits = np.zeros((len(order), self.width), np.float32)
        visits[self.machine, self.group] = self.times
        visits = visits[order[:k]]
        home = (placed.reshape(-1, k).astype(np.float32) @ visits).reshape(len(placed), self.cells, -1).max(1)
        return np.asarray((np.maximum(home - 1, 0) if self.scatter else visits.sum(0) - home) @ self.demand)


Traffic = PairTraffic | FamilyTraffic


def traffic_of(grouping: Grouping, plans: Plans, weight: Array) -> Traffic:
    """Only the plans' machines count, not their cells."""
    inner = ~plans.shop.cells.shared[plans.machine]
    owner, machine = plans.owner[inner], np.searchsorted(grouping.machines, plans.machine[inner])
    if plans.shop.stepped:
        leg = (owner[1:] == owner[:-1]) & (machine[1:] != machine[:-1])
        weights = np.zeros((len(grouping.machines),) * 2)
        np.add.at(weights, (machine[:-1][leg], machine[1:][leg]), weight[owner[1:][leg]])
        return PairTraffic(weights + weights.T, grouping)
    starts, machines = np.searchsorted(owner, np.arange(len(plans) + 1)).tolist(), machine.tolist()
    groups: Counter[tuple[int, ...]] = Counter()
    for start, end, own in zip(starts, starts[1:], weight.tolist()):
        if end - start > 1 and own:
            groups[tuple(sorted(machines[start:end]))] += own
    return FamilyTraffic(groups, grouping)
