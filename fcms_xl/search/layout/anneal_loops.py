"""The inner loops of anneal.py: move a few copies, let the parts find their way again, and keep or undo it all."""

from __future__ import annotations

from typing import cast

import numpy as np

from ...compiling.compiled import allocation_free, inner
from ...solvers.matrix import Array
from .anneal_data import MOST_SHIFTS, Limits, State, Ways

GUIDED, HOMEWARD = 0.7, 0.8
"""Running shares of the moves: a copy to where a part wants it; back to today's cell. The rest are
at random."""
WISHES = 20
"""Parts to look at for one with a move between cells."""
SWAPPED = 0.6
"""The chance that a copy which makes room goes where the first came from."""
AWAY, ANY, OWNED, BOUGHT = cast(list[int], np.arange(-2, 2))
"""Numba would compile a function anew for each plain number that it is called with."""


@inner
def _draw(random: Array) -> float:
    """From 0 to 1, by a linear congruence."""
    random[0] = random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(random[0] >> np.uint64(11)) / 2.0**53


@inner
def _rise(price: float, rise: float) -> float:
    """Twice the area under the price line, times its slope. A price below 0 counts as 0."""
    return max(price + rise, 0.0) ** 2 - max(price, 0.0) ** 2


@inner
def _sign(a: int, b: int) -> int:
    """A number that looks random. Those of a few hundred add up without loss in a float."""
    mixed = (a * 1000003 + b + 2) * 6364136223846793005
    return ((mixed ^ (mixed >> 29)) * 1442695040888963407 >> 20) & (2**40 - 1)


@inner
def _book(w: Ways, k: Limits, s: State, part: int, row: int, sign: float) -> float:
    """Add a plan's loads, or take them off. Returns the change in the charges, and in the plan's cost."""
    route, change = s.plan[row, 0], 0.0
    cost, most, moving = w.route_cost[route], 0, w.inner[route]
    for i in range(w.steps[route + 1] - w.steps[route]):
        option, cell = s.plan[row, 1 + 2 * i], s.plan[row, 2 + 2 * i]
        m = w.machine[option]
        cost += w.cost[option]
        if w.stepped and 0 < i < moving:
            if cell != s.plan[row, 2 * i]:
                cost += w.between[part]
            elif m != w.machine[s.plan[row, 2 * i - 1]]:
                cost += w.inside[part]
        if not w.stepped and i < moving:
            alike = 0
            for j in range(i + 1):
                alike += s.plan[row, 2 + 2 * j] == cell
            most = max(most, alike)
        slope = s.slope[m, cell, 0]
        for t in range(w.demand.shape[1]):
            more = sign * w.time[option] * w.demand[part, t]
            change += _rise(k.price[m, t] + slope * s.load[m, cell, t], slope * more) * s.slope[m, cell, 1]
            s.load[m, cell, t] += more
    if most:
        cost += (moving - most) * w.between[part] + (most - 1) * w.inside[part]
    return float(change + sign * cost)


@inner
def _shortest(w: Ways, k: Limits, s: State, part: int) -> None:
    """Put the part's cheapest plan, at the stations' present charges, in the row for trials."""
    trial, least, shared = len(s.plan) - 1, np.inf, len(k.least) - 1
    between, inside = w.between[part], w.inside[part]
    for route in range(w.routes[part], w.routes[part + 1]):
        if w.route_cost[route] == np.inf:
            continue
        first, length, moving = w.steps[route], w.steps[route + 1] - w.steps[route], w.inner[route]
        for home in range(1 if w.stepped or between <= inside else shared):
            count, before, best_before, total = 0, 0, -1, w.route_cost[route]
            for i in range(length):
                begin, best = count, -1
                for option in range(w.options[first + i], w.options[first + i + 1]):
                    m = w.machine[option]
                    for n in range(1, s.cells[m, 0] + 1 if w.cost[option] < np.inf else 0):
                        cell, value = s.cells[m, n], w.cost[option]
                        slope = s.slope[m, cell, 0]
                        for t in range(w.demand.shape[1]):
                            rise = slope * w.time[option] * w.demand[part, t]
                            value += _rise(k.price[m, t] + slope * s.load[m, cell, t], rise) * s.slope[m, cell, 1]
                        parent, reach = best_before, total
                        if w.stepped and 0 < i < moving:
                            reach = total + between
                            near = s.in_cell[cell]
                            while near >= 0:
                                own = s.values[near] + (0.0 if w.machine[s.nodes[near, 0]] == m else inside)
                                if own < reach or near == parent:
                                    parent, reach = near, own
                                near = s.nodes[near, 3]
                        elif not w.stepped and i < moving:
                            value += inside if cell == home or between <= inside else between
                        s.nodes[count, 0], s.nodes[count, 1], s.nodes[count, 2] = option, cell, parent
                        s.values[count] = reach + value
                        if best < 0 or s.values[count] < s.values[best]:
                            best = count
                        count += 1
                for node in range(before, begin):
                    s.in_cell[s.nodes[node, 1]] = -1
                for node in range(begin, count if i + 1 < length else begin):
                    s.nodes[node, 3], s.in_cell[s.nodes[node, 1]] = s.in_cell[s.nodes[node, 1]], node
                before, best_before, total = begin, best, s.values[best]
            s.totals[3] += count + 8
            total -= inside if moving and not w.stepped else 0.0
            if total < least:
                least, s.plan[trial, 0] = total, route
                for i in range(length - 1, -1, -1):
                    s.plan[trial, 1 + 2 * i], s.plan[trial, 2 + 2 * i] = (
                        s.nodes[best_before, 0],
                        s.nodes[best_before, 1],
                    )
                    best_before = s.nodes[best_before, 2]


@inner
def _copy(source: Array, row: int, target: Array, to: int) -> None:
    for i in range(source.shape[1]):
        target[to, i] = source[row, i]


@inner
def _replan(w: Ways, k: Limits, s: State, part: int) -> float:
    """Give a part whose loads are off its cheapest plan. Returns what that adds."""
    _shortest(w, k, s, part)
    _copy(s.plan, len(s.plan) - 1, s.plan, part)
    return _book(w, k, s, part, part, 1.0)


@inner
def _shift(k: Limits, s: State, copy: int, target: int) -> float:
    """Move one copy. Returns the change in the charges, the relocations and the purchases."""
    m, kind, change = k.copy_machine[copy], k.copy_kind[copy], 0.0
    for cell, step in ((s.copy_cell[copy], -1), (target, 1)):
        if cell < 0:
            continue
        for sign in (-1, 1):
            copies = s.copies[0, m, cell] + s.copies[1, m, cell]
            slope = k.stiffness[m] / (k.capacity[m] * copies) if copies else 0.0
            s.slope[m, cell, 0], s.slope[m, cell, 1] = slope, 0.5 / slope if slope else 0.0
            for t in range(s.load.shape[2]):
                full = k.price[m, t] + k.stiffness[m]
                change += sign * _rise(full, slope * s.load[m, cell, t] - k.stiffness[m]) * s.slope[m, cell, 1]
            stay = min(s.copies[0, m, cell], k.current[m, cell])
            change -= sign * stay * k.relocation_cost[m]
            s.totals[2] += sign * stay
            s.copies[kind, m, cell] += step * (sign < 0)
        s.sizes[kind, cell] += step
        s.signs[cell] += step * _sign(2 * m + kind, -1)
        s.signs[len(k.least) + m] += step * _sign(-1, 2 * cell + kind)
        change += step * kind * k.purchase_cost[m]
    s.copy_cell[copy], s.cells[m, 0] = target, 0
    for cell in range(len(k.least)):
        if s.copies[0, m, cell] + s.copies[1, m, cell]:
            s.cells[m, 0] += 1
            s.cells[m, s.cells[m, 0]] = cell
    return change


@inner
def _any_copy(k: Limits, s: State, machine: int, cell: int, kind: int) -> int:
    """At random, of this machine, in this cell and of this kind. Each may be ANY, and the cell AWAY from today's."""
    chosen, seen = -1, 0
    for copy in range(len(s.copy_cell)):
        m, now = k.copy_machine[copy], s.copy_cell[copy]
        if (machine < 0 or m == machine) and (kind < 0 or k.copy_kind[copy] == kind):
            away = cell == AWAY and now >= 0 and s.copies[0, m, now] > k.current[m, now]
            if cell == ANY or now == cell or away:
                seen += 1
                if _draw(s.random) * seen < 1:
                    chosen = copy
    return chosen


@inner
def _home(k: Limits, s: State, copy: int) -> int:
    """A cell that the copy's machine has left, else any."""
    m, cells = k.copy_machine[copy], len(k.least) - 1
    start = int(_draw(s.random) * cells)
    for n in range(cells):
        if s.copies[0, m, (start + n) % cells] < k.current[m, (start + n) % cells]:
            return (start + n) % cells
    return start


@inner
def _wish(w: Ways, k: Limits, s: State) -> tuple[int, int]:
    """(copy, cell): bring a machine for one step of some part to the cell of another of its steps."""
    for _ in range(WISHES):
        part = w.by_trips[int(_draw(s.random) * len(w.by_trips))]
        route = s.plan[part, 0]
        i, j = int(_draw(s.random) * w.inner[route]), int(_draw(s.random) * w.inner[route])
        if w.inner[route] and s.plan[part, 2 + 2 * i] != s.plan[part, 2 + 2 * j]:
            step = w.steps[route] + i
            option = w.options[step] + int(_draw(s.random) * (w.options[step + 1] - w.options[step]))
            return _any_copy(k, s, w.machine[option], ANY, ANY), s.plan[part, 2 + 2 * j]
    return -1, -1


@inner
def _mend(k: Limits, s: State, count: int) -> tuple[int, int]:
    """(copy, cell) of a shift that may mend the first broken limit. Copy -1: none is broken; -2: none can."""
    cells, source, any_kind = len(k.least) - 1, s.shifts[0, 1], ANY if k.anywhere else OWNED
    for n in range(count):
        m = k.copy_machine[s.shifts[n, 0]]
        for cell in (s.shifts[n, 1], s.shifts[n, 2]):
            owned, bought = (s.copies[0, m, cell], s.copies[1, m, cell]) if cell >= 0 else (0, 0)
            if cell >= 0 and (owned < k.pinned[m, cell] or owned + bought < k.at_least[m, cell]):
                return -2, 0
            if owned + bought and not k.allowed[m, cell]:
                return -2, 0
            if bought and not owned and not k.anywhere:
                return _any_copy(k, s, m, cell, BOUGHT), s.shifts[n, 2] if cell == s.shifts[n, 1] else -1
    beyond = 0
    for cell in range(cells + 1):
        beyond += max(s.sizes[0, cell] + s.sizes[1, cell] - k.marked[cell], 0)
    for cell in range(cells):
        size = s.sizes[0, cell] + s.sizes[1, cell] * k.anywhere
        if size > k.most[cell] or (beyond > k.unmarked and cell == s.shifts[count - 1, 2]):
            copy = _any_copy(k, s, ANY, cell, any_kind)
            return (
                (-2, 0)
                if copy < 0
                else (copy, source if source >= 0 and _draw(s.random) < SWAPPED else _home(k, s, copy))
            )
    for cell in range(cells):
        if s.sizes[0, cell] + s.sizes[1, cell] * k.anywhere < k.least[cell]:
            copy = _any_copy(k, s, ANY, s.shifts[0, 2] if _draw(s.random) < SWAPPED else ANY, any_kind)
            return copy if copy >= 0 else -2, cell
    if s.totals[2] < k.must_stay:
        copy = _any_copy(k, s, ANY, AWAY, OWNED)
        return (-2, 0) if copy < 0 else (copy, _home(k, s, copy))
    return -2 if beyond > k.unmarked else -1, 0


@inner
def _propose(w: Ways, k: Limits, s: State) -> int:
    """Fill in ``shifts`` with (copy, from, to) and return their number, or 0. The layout is left as it was."""
    cells, kind, count = len(k.least) - 1, _draw(s.random), 0
    copy, cell = _wish(w, k, s) if kind < GUIDED else (-1, -1)
    if copy < 0:
        copy = _any_copy(k, s, ANY, AWAY, OWNED) if kind < HOMEWARD else -1
        cell = _home(k, s, copy) if copy >= 0 else int(_draw(s.random) * cells)
        copy = copy if copy >= 0 else int(_draw(s.random) * len(s.copy_cell))
        cell = cells if k.allowed[k.copy_machine[copy], cells] else cell
        cell = -1 if k.copy_kind[copy] and s.copy_cell[copy] >= 0 and _draw(s.random) < 0.5 else cell
    while copy >= 0 and count < MOST_SHIFTS and cell != s.copy_cell[copy]:
        s.shifts[count, 0], s.shifts[count, 1], s.shifts[count, 2] = copy, s.copy_cell[copy], cell
        _shift(k, s, copy, cell)
        count += 1
        copy, cell = _mend(k, s, count)
    for n in range(count - 1, -1, -1):
        _shift(k, s, s.shifts[n, 0], s.shifts[n, 1])
    s.totals[3] += 20 + len(s.copy_cell) // 4
    return count if copy == -1 else 0


@inner
def _touches(w: Ways, s: State, part: int, machine: int, source: int, target: int) -> bool:
    """Whether the part uses the station that loses a copy, or passes through the cell that gains it."""
    route = s.plan[part, 0]
    for i in range(w.steps[route + 1] - w.steps[route]):
        cell = s.plan[part, 2 + 2 * i]
        if cell == target or (w.machine[s.plan[part, 1 + 2 * i]] == machine and (cell == source or source < 0)):
            return True
    return False


@allocation_free
def settle(w: Ways, k: Limits, s: State, planned: bool) -> None:
    """Let each part in turn take its cheapest plan. Unless ``planned``, none has one yet."""
    for part in range(len(w.between)):
        s.totals[0] += (_book(w, k, s, part, part, -1.0) if planned else 0.0) + _replan(w, k, s, part)


@allocation_free
def anneal(w: Ways, k: Limits, s: State, temperature: float, work: float, hope: float) -> None:
    """Try moves until this much ``work`` is done. One within ``hope`` of passing gets more rounds of plans."""
    while s.totals[3] < work:
        count = _propose(w, k, s)
        if not count:
            continue
        affected, change, allowed = 0, 0.0, -temperature * np.log(1 - _draw(s.random))
        key = 0
        for n in range(count):
            m, source, target = k.copy_machine[s.shifts[n, 0]], s.shifts[n, 1], s.shifts[n, 2]
            around = s.signs[len(k.least) + m] + s.signs[max(source, 0)] + s.signs[max(target, 0)]
            key += _sign(_sign(_sign(2 * m + k.copy_kind[s.shifts[n, 0]], source), target), around)
        slot = key % len(s.memory)
        if s.memory[slot, 0] == key and s.memory[slot, 1] > allowed:
            continue
        for n in range(count):
            m = k.copy_machine[s.shifts[n, 0]]
            s.totals[3] += (w.users[m + 1] - w.users[m]) // 2
            for part in w.user[w.users[m] : w.users[m + 1]]:
                if not s.marks[part] and _touches(w, s, part, m, s.shifts[n, 1], s.shifts[n, 2]):
                    s.marks[part], s.saved[affected] = True, part
                    _copy(s.plan, part, s.saved_plan, affected)
                    change += _book(w, k, s, part, part, -1.0)
                    affected += 1
        for n in range(count):
            change += _shift(k, s, s.shifts[n, 0], s.shifts[n, 2])
        for n in range(affected):
            s.marks[s.saved[n]] = False
            change += _replan(w, k, s, s.saved[n])
        for turn in range(2):
            for n in range(affected if change < allowed + hope / (1 + 3 * turn) else 0):
                change += _book(w, k, s, s.saved[n], s.saved[n], -1.0) + _replan(w, k, s, s.saved[n])
        s.memory[slot, 0], s.memory[slot, 1] = key, change
        if change < allowed:
            s.totals[0] += change
            for n in range(count):
                m = k.copy_machine[s.shifts[n, 0]]
                for part in w.user[w.users[m] : w.users[m + 1]]:
                    s.totals[0] += _book(w, k, s, part, part, -1.0) + _replan(w, k, s, part)
            if s.totals[0] < s.totals[1]:
                s.totals[1] = s.totals[0]
                for copy in range(len(s.copy_cell)):
                    s.best[copy] = s.copy_cell[copy]
            continue
        for n in range(affected):
            _book(w, k, s, s.saved[n], s.saved[n], -1.0)
        for n in range(count - 1, -1, -1):
            _shift(k, s, s.shifts[n, 0], s.shifts[n, 1])
        for n in range(affected):
            _copy(s.saved_plan, n, s.plan, s.saved[n])
            _book(w, k, s, s.saved[n], s.saved[n], 1.0)


@allocation_free
def place(k: Limits, s: State, copy_cell: Array) -> None:
    """Into an empty state."""
    for copy in range(len(copy_cell)):
        s.totals[0] += _shift(k, s, copy, copy_cell[copy])
