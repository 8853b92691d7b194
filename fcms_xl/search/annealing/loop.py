"""The annealing loop. A trial takes some jobs off their stations, perhaps moves copies, and plans those jobs anew."""

from __future__ import annotations

import numpy as np

from ...compiling.compiled import allocation_free, inner
from ...compiling.reference import by_reference
from .costs import book, home_cost, move_cost, station_cost, waiting
from .moves import BACK, FORWARD, below, mixed, propose, random, shift_copies
from .paths import plan
from .records import NONE, State


@allocation_free
def anneal(state: State, sweeps: int, work: float) -> None:
    """At one temperature and one set of prices: sweeps in which every job is planned anew, then trials.

    A unit of ``work`` is one station weighed for one step.
    """
    s, run = by_reference(state), state.run
    for m in range(len(s.machines)):
        _update_stations(s, m)
    for j in range(len(s.jobs)):
        if s.jobs[j].route != NONE:
            book(s, j, 1.0)
    for _ in range(sweeps):
        for j in range(len(s.jobs)):
            _replan(s, j)
    _tally(s)
    end = run.work + work
    while run.work < end:
        threshold = -run.temperature * np.log(1 - random(run))  # Metropolis' rule, drawn beforehand.
        if random(run) < run.layout_share:
            _try_layout(s, threshold)
        else:
            _ruin_and_recreate(s, threshold)
    _tally(s)


@inner
def _try_layout(s: State, threshold: float) -> None:
    """Planning the jobs anew is dear, so a move must first pass the memos and a rough estimate."""
    run, sound = s.run, propose(s)
    key, change = 0, 0.0
    for n in range(run.shifts - 1, -1, -1):
        change -= shift_copies(s, s.shifts[n], BACK)
    if not sound or change + _rough_change(s) > threshold + run.slack * (1 / random(run) - 1):
        return
    for n in range(run.shifts):
        shift = s.shifts[n]
        around = s.machines[shift.machine].signature + s.cells[shift.source].signature + s.cells[shift.target].signature
        key += mixed(
            mixed(mixed(mixed(mixed(shift.machine, shift.period), shift.count), shift.source), shift.target), around
        )
    memo = s.memos[key % len(s.memos)]
    if memo.key == key and memo.change > threshold:
        return
    for n in range(run.shifts):
        shift = s.shifts[n]
        for k in range(s.user_starts[shift.machine], s.user_starts[shift.machine + 1]):
            if _is_affected(s, s.users[k], shift.machine, shift.source, shift.target):
                change += _take_off(s, s.users[k])
    change += _shift_all(s, FORWARD) + _put_back(s)
    for turn in range(2):  # Those that came first chose while the stations were half empty.
        for n in range(run.affected if change < threshold + run.hope / (1 + 3 * turn) else 0):
            change += _replan(s, s.affected[n])
    memo.key, memo.change = key, change
    _conclude(s, change < threshold)
    if change < threshold:
        for n in range(run.shifts):
            for k in range(s.user_starts[s.shifts[n].machine], s.user_starts[s.shifts[n].machine + 1]):
                _replan(s, s.users[k])
        _tally(s)


@inner
def _ruin_and_recreate(s: State, threshold: float) -> None:
    """A job and some of its rivals for a machine are planned anew. The first is barred from one of its stations."""
    run, j = s.run, below(s.run, len(s.jobs))
    route = s.routes[s.jobs[j].route]
    step = s.steps[route.first_step + below(run, route.end_step - route.first_step)]
    m, run.shifts = s.options[step.option].machine, 0
    barred = s.stations[m, step.cell, 0]
    change = _take_off(s, j)
    for _ in range(below(run, run.most_ruined)):
        rival = s.users[s.user_starts[m] + below(run, s.user_starts[m + 1] - s.user_starts[m])]
        if s.jobs[rival].saved_route == NONE:
            change += _take_off(s, rival)
    cost = barred.cost
    barred.cost -= 1e6 * (run.temperature + run.hope)  # A path pays a station's new cost less this one.
    plan(s, j)
    barred.cost = cost
    change += book(s, j, 1.0)
    for n in range(1, run.affected):
        plan(s, s.affected[n])
        change += book(s, s.affected[n], 1.0)
    _conclude(s, change < threshold)


@inner
def _rough_change(s: State) -> float:
    """The intercell premium that the move's sources would lose, less what its targets could save."""
    change = 0.0
    for n in range(s.run.shifts):
        shift = s.shifts[n]
        if shift.source == NONE or shift.target == NONE:
            return -np.inf
        station, limit = s.stations[shift.machine, shift.source, -1], s.machines[shift.machine].limit
        displaced = 1 - (station.copies - shift.count) * limit / (station.load + 1e-100)
        change += s.sites[shift.machine, shift.source].kept * max(displaced, 0.0)
        change -= s.sites[shift.machine, shift.target].missed
    return change


@inner
def _is_affected(s: State, j: int, m: int, source: int, target: int) -> bool:
    """Whether a job that is still booked uses the station that loses copies, or visits the cell that gains them."""
    route = s.routes[s.jobs[j].route]
    s.run.work += 0.25
    for i in range(route.first_step, route.end_step if s.jobs[j].saved_route == NONE else 0):
        step = s.steps[i]
        if step.cell == target or (source in (step.cell, NONE) and s.options[step.option].machine == m):
            return True
    return False


@inner
def _take_off(s: State, j: int) -> float:
    """Unbook a job for a trial, and save its plan."""
    job = s.jobs[j]
    job.saved_route, s.affected[s.run.affected] = job.route, j
    s.run.affected += 1
    for i in range(s.routes[job.route].first_step, s.routes[job.route].end_step):
        step = s.steps[i]
        step.saved_option, step.saved_cell = step.option, step.cell
    return book(s, j, -1.0)


@inner
def _put_back(s: State) -> float:
    change = 0.0
    for n in range(s.run.affected):
        plan(s, s.affected[n])
        change += book(s, s.affected[n], 1.0)
    return change


@inner
def _replan(s: State, j: int) -> float:
    change = book(s, j, -1.0) if s.jobs[j].route != NONE else 0.0
    plan(s, j)
    return change + book(s, j, 1.0)


@inner
def _conclude(s: State, accepted: bool) -> None:
    """End a trial. Unless it is accepted, the copies and the saved plans go back."""
    for n in range(s.run.affected):
        j = s.affected[n]
        job = s.jobs[j]
        if not accepted:
            book(s, j, -1.0)
            job.route = job.saved_route
            for i in range(s.routes[job.route].first_step, s.routes[job.route].end_step):
                step = s.steps[i]
                step.option, step.cell = step.saved_option, step.saved_cell
            book(s, j, 1.0)
        job.saved_route = NONE
    s.run.affected = 0
    if not accepted:
        _shift_all(s, BACK)


@inner
def _shift_all(s: State, sign: int) -> float:
    """Make the move on trial, or undo it. Returns the change in the cost of the stations."""
    change = 0.0
    for n in range(s.run.shifts):
        shift_copies(s, s.shifts[n], sign)
    for n in range(s.run.shifts):
        change += _update_stations(s, s.shifts[n].machine)
    return change


@inner
def _update_stations(s: State, m: int) -> float:
    """After a machine's copies or prices have changed. Returns the change in the cost of its stations."""
    machine, change = s.machines[m], 0.0
    machine.stations = 0
    for c in range(len(s.cells)):
        copies = s.sites[m, c].owned
        for t in range(len(s.periods)):
            station = s.stations[m, c, t]
            copies += station.bought
            station.copies, station.room = copies, copies * machine.limit
            station.slope = machine.stiffness / (max(copies, 1) * machine.limit)
            station.ramp = station.price / station.slope
            change -= station.cost
            station.cost = station_cost(station, station.load, station.squares, station.day_cost)
            change += station.cost
        s.station_cells[m, machine.stations] = c
        machine.stations += copies > 0
    return change


@inner
def _tally(s: State) -> None:
    """Work out the plans' true cost, their lead time and emissions, and the sites' figures for ``_rough_change``."""
    s.run.cost = 0.0
    for t in range(len(s.periods)):
        s.periods[t].unit_days = s.periods[t].tonnes = 0.0
    for m in range(len(s.machines)):
        for c in range(len(s.cells)):
            s.sites[m, c].kept = s.sites[m, c].missed = 0.0
    for j in range(len(s.jobs)):
        route = s.routes[s.jobs[j].route]
        s.run.cost += home_cost(s, route) if s.steps[route.first_step].homed else 0.0
        s.run.work += 4
        for i in range(route.first_step, route.end_step):
            step, last = s.steps[i], s.steps[i - 1]
            option, before = s.options[step.option], s.options[last.option]
            cost, days = option.cost, option.days
            if step.linked:
                money = move_cost(step, before, option, last.cell == step.cell, 0.0)
                cost += money
                days += move_cost(step, before, option, last.cell == step.cell, 1.0) - money
                premium = step.between - step.inside + s.jobs[j].day_cost * (step.between_days - step.inside_days)
                for own, cell in ((step, last.cell), (last, step.cell)):
                    s.sites[s.options[own.option].machine, cell].kept += premium * (own.cell == cell)
                    for o in range(own.first_option, own.end_option if own.cell != cell else 0):
                        s.sites[s.options[o].machine, cell].missed += premium
            for t in range(len(s.periods)):
                station, demand = s.stations[option.machine, step.cell, t], s.demands[j, t]
                lead = days + waiting(station, station.load, station.squares)
                cost += demand.holding * lead
                s.periods[t].unit_days += demand.units * lead
                s.periods[t].tonnes += demand.units * option.tonnes
            s.run.cost += cost
