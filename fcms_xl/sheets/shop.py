"""What a real shop adds to a design: each part's plan step by step, the stations, and what to buy when."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ..core.costing import moves_of
from ..core.design import Design, Station
from ..core.plant import Plant
from . import words
from .layout import (
    CHART_BARS,
    COUNT,
    GREY,
    HEADER_ROW,
    LAST_ROW,
    MONEY,
    PALE,
    RED,
    SHARE,
    TIME,
    TOTAL,
    UNIT_TIME,
    Field,
    SheetLayout,
    Style,
    body,
)
from .loads import LOAD_CHART, NEARLY_FULL, NO_CAPACITY, fullest_first, less_downtime, room
from .sheet import Entry, ResultSheet, table_sheet

MOST_STEPS = LAST_ROW - HEADER_ROW
_LEAVES = "to another cell"

PLANS = SheetLayout(
    "Plans",
    "Each part's way through the shop, step by step.",
    (
        Field("Part", 24), Field("Route", 13), Field("Share of demand", 10, SHARE), Field("Step", 7, "General"),
        Field("Machine", 24), Field("Cell", 18), Field("Move", 17), Field("Time per unit", 11, UNIT_TIME),
        Field("Load", 14, TIME),
    ),
    highlights=(
        (body("A", "I"), 'AND($A6<>"",$G6="start")', Style(fill=PALE)),
        (body("A", "C"), '$A6<>""', Style(colour=GREY)),
        (body("E", "G"), f'$G6="{_LEAVES}"', Style(bold=True, colour=RED)),
    ),
)  # fmt: skip
STATIONS = SheetLayout(
    "Stations",
    "The load on the copies of each machine in each cell.",
    (
        Field("Station", 36), Field("Utilisation", 11, SHARE), Field("Load", 13, TIME),
        Field("Share of setup", 9, SHARE), Field("Capacity", 13, TIME), Field("Spare", 13, TIME),
        Field("Owned", 8, COUNT), Field("To buy", 7, COUNT), Field("Peak year", 8, "0"),
    ),
    highlights=(NEARLY_FULL, (body("A", "I"), f'ISNUMBER(FIND("({words.SHARED})",$A6))', Style(fill=PALE))),
    chart=LOAD_CHART._replace(anchor="K5"),
)  # fmt: skip
PURCHASES = SheetLayout(
    "Purchases",
    "The machines to buy, each in the first year that needs it.",
    (
        Field("Machine", 26), Field("Cell", 18), Field("Year", 8, "0"), Field("Copies", 9, COUNT),
        Field("Price of each", 16, MONEY), Field("Cost", 16, MONEY), Field("Present value", 16, MONEY),
    ),
    highlights=((body("A", "G"), 'AND($A6="Total",$C6="")', TOTAL),),
)  # fmt: skip


def shop_sheets(plant: Plant, design: Design, state: str) -> list[ResultSheet]:
    """Each only where it says more than the sheets that every design has."""
    settings = plant.settings
    stations = settings.anywhere or any(row.copies > 1 or row.shared for row in plant.machines)
    loads = stations or bool(plant.demand_by_year) or any(row.setup for row in plant.routes)
    wanted = {
        _plans_sheet: stations or settings.alternative_machines or settings.split_demand,
        _stations_sheet: loads and words.is_timed(plant),
        _purchases_sheet: loads and bool(design.purchases),
    }
    return [make(plant, design, state) for make, shown in wanted.items() if shown]


def _plans_sheet(plant: Plant, design: Design, state: str) -> ResultSheet:
    note = "The time includes the unit's share of the setup; the load is that of the mean year."
    note = f"{PLANS.about} {note}" if words.is_timed(plant) else PLANS.about
    if (steps := sum(len(plan.steps) for plan in design.plans)) > MOST_STEPS:
        note += f" Cut to the first {MOST_STEPS:,} of {steps:,} steps; --json gives all."
    return table_sheet(PLANS, state, note, islice(_steps(plant, design), MOST_STEPS))


def _steps(plant: Plant, design: Design) -> Iterator[Sequence[Entry]]:
    """Without Step, an operation outside the plan's home cell counts as a move there."""
    demand = {row.part: row.demand for row in design.parts}
    for part, route, share, stops in design.plans:
        cell = None if plant.stepped else moves_of(stops, stepped=False)[0]
        for at, (stop, step) in enumerate(zip(stops, plant.steps[part][route])):
            row, leaves = step[stop.machine], bool(cell and stop.cell and stop.cell != cell)
            time = None if row.time is None else plant.unit_time(row)
            move = _LEAVES if leaves else None if at else "start"
            load = time and time * share * demand[part]
            yield part, route, share, row.step, stop.machine, stop.cell or words.SHARED, move, time, load
            cell = (stop.cell or cell) if plant.stepped else cell


def _stations_sheet(plant: Plant, design: Design, state: str) -> ResultSheet:
    """Shared machines come last."""
    groups = ([row for row in design.stations if (row.cell is None) == shared] for shared in (False, True))
    rows = [line for group in groups for line in fullest_first(_station(plant, row) for row in group)]
    note = "Time units in the peak year, the fullest first and shared machines last; capacity includes what is bought"
    note += f"{less_downtime(plant)}. The chart shows up to {CHART_BARS}."
    return table_sheet(STATIONS, state, note, rows, nothing=NO_CAPACITY)


def _station(plant: Plant, row: Station) -> Sequence[Entry]:
    use, capacity, spare = room(row.load, plant.machine_named[row.machine].available, row.count + row.bought)
    setup, cell = row.setup_load / row.load if row.load else None, row.cell or words.SHARED
    year = words.year(plant, row.peak_year) if plant.demand_by_year else None
    return f"{row.machine} ({cell})", use, row.load, setup, capacity, spare, row.count, row.bought, year


def _purchases_sheet(plant: Plant, design: Design, state: str) -> ResultSheet:
    rows: list[Sequence[Entry]] = []
    copies, paid = 0, 0.0
    for row in sorted(design.purchases, key=lambda row: row.year):
        price = plant.machine_named[row.machine].purchase_cost or 0
        cost, year = price * row.count, words.year(plant, row.year)
        worth = cost * plant.settings.purchase_factor(row.year)
        rows.append((row.machine, row.cell or words.SHARED, year, row.count, price, cost, worth))
        copies, paid = copies + row.count, paid + cost
    sooner = " It comes sooner where shorter queues pay for that, or Max lead time needs it." * plant.weighs_queues
    sheet = table_sheet(PURCHASES, state, f"{PURCHASES.about}{sooner} It is paid at that year's start.", rows)
    total = ("Total", None, None, copies, None, paid, design.costs["purchases"])
    return sheet._replace(rows=[*sheet.rows, total], tables={PURCHASES.title: sheet.rows[1:]})
