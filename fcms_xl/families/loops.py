"""The inner loops of the search for families.

Efficacy is inside / (ones + area - inside). It is above ``aim`` exactly if (1 + aim) inside - aim area is above
aim ones (Dinkelbach). That is a sum over the machines, and also over the parts: given the families of one side, each
node of the other side can choose its own alone.
"""

from __future__ import annotations

import numpy as np

from ..compiling.compiled import allocation_free, inner
from .matrix import Whole

REFOUND = 0.4
"""The share of kicks that give up a family and found it elsewhere. The others move a few nodes, and settle sooner."""
MOST_MOVED = 3
LENIENCE = 0.3
"""The mean loss that the walk accepts, in ones of the matrix. More explores; less polishes."""


@inner
def _any(count: int) -> int:
    return int(np.random.random() * count)


@inner
def _copy(source: Whole, target: Whole) -> None:
    for n in range(len(source)):
        target[n] = source[n]


@inner
def _choose(
    first: Whole, links: Whole, sides: Whole, side: int, family: Whole, count: int, aim: float, room: Whole
) -> float:
    """Put each node of a side in its best family, and the node that loses least in each empty one. Gives the efficacy.

    A node of the other side may be in no family, which has the number ``count``.
    """
    size, members, inside, met = room[0], room[1], room[2], room[3]
    for f in range(count + 1):
        size[f] = members[f] = 0
    for n in range(sides[1 - side], sides[2 - side]):
        size[family[n]] += 1
    smallest = 0
    for f in range(count):
        if size[f] < size[smallest]:
            smallest = f
    for n in range(sides[side], sides[side + 1]):
        best, most, ones = smallest, -aim * size[smallest], 0
        for link in range(first[n], first[n + 1]):
            f = family[links[link]]
            met[f] += 1
            gain = (1 + aim) * met[f] - aim * size[f]
            if gain > most and f < count:
                best, most, ones = f, gain, met[f]
        for link in range(first[n], first[n + 1]):
            met[family[links[link]]] = 0
        family[n], inside[n] = best, ones
        members[best] += 1
    for f in range(count):
        if members[f] == 0:
            for n in range(sides[1 - side], sides[2 - side]):
                if family[n] == f:
                    for link in range(first[n], first[n + 1]):
                        met[links[link]] += 1
            best, most, ones = 0, -np.inf, 0
            for n in range(sides[side], sides[side + 1]):
                gain = (1 + aim) * (met[n] - inside[n]) + aim * size[family[n]]
                if gain > most and members[family[n]] > 1:
                    best, most, ones = n, gain, met[n]
                met[n] = 0
            members[family[best]] -= 1
            family[best], inside[best], members[f] = f, ones, 1
    ones = area = 0
    for n in range(sides[side], sides[side + 1]):
        ones += inside[n]
        area += size[family[n]]
    return ones / (len(links) // 2 + area - ones)


@inner
def _kick(first: Whole, links: Whole, sides: Whole, side: int, family: Whole, count: int) -> None:
    low, high = sides[side], sides[side + 1]
    if np.random.random() < REFOUND:
        f, share = _any(count), np.random.random()
        for n in range(low, high):
            if family[n] == f:
                family[n] = count
        hub = sides[1 - side] + _any(sides[2] - high + low)
        for link in range(first[hub], first[hub + 1]):
            if np.random.random() < share:
                family[links[link]] = f
        family[links[first[hub] + _any(first[hub + 1] - first[hub])]] = f
    else:
        for _ in range(1 + _any(MOST_MOVED)):
            n = low + _any(high - low)
            family[n] = family[links[first[n] + _any(first[n + 1] - first[n])]] if _any(2) else _any(count)


@allocation_free
def walk(
    first: Whole, links: Whole, sides: Whole, best: Whole, count: int, aim: float, kicks: int, seed: int, room: Whole
) -> float:
    """Iterated local search from the machines' families in ``best``, where it leaves the best that it meets.

    After each kick the two sides choose in turn, while that raises the efficacy. ``room`` is seven rows of zeros, as
    long as ``best``. Gives the efficacy.
    """
    np.random.seed(seed)
    now, trial, settled = room[4], room[5], room[6]
    record = current = -1.0
    _copy(best, trial)
    for kick in range(kicks + 1):
        side = int(kick > 0 and _any(sides[2]) < sides[1])  # Mostly the smaller side, whose nodes weigh more.
        if kick:
            _copy(now, trial)
            _kick(first, links, sides, side, trial, count)
        reached, turn = -1.0, 0
        while True:
            side, turn = 1 - side, turn + 1
            efficacy = _choose(first, links, sides, side, trial, count, aim, room)
            if turn > 1:
                if efficacy <= reached:
                    break
                reached = efficacy
                _copy(trial, settled)
                if reached == current:
                    break
                if not kick:
                    aim = reached
        if reached >= current + LENIENCE * np.log(np.random.random()) / (len(links) // 2):
            current = reached
            _copy(settled, now)
        if reached > record:
            record = aim = reached
            _copy(settled, best)
    return record
