"""The Scenarios sheet, and the plant that each scenario makes. A bad row stops its scenario and nothing else."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any

from ..core.plant import Change, Plant
from ..core.problems import Limit, Place, Problem, plain
from ..core.run import BASE
from ..files.grid import Unusable
from .findings import Findings
from .names import Spellings, did_you_mean, key_of, quoted
from .records import Records
from .schema import CHANGES, DEMAND_FACTOR, LARGEST_NUMBER, SETTINGS
from .settings import changed, idle_term, inconsistencies, named
from .shop_checks import conflicts
from .table import field_of
from .typed import parse_at
from .values import Refused, reading


def with_scenarios(plant: Plant, records: Records, findings: Findings) -> Plant:
    """Rows with a problem are kept as typed, and their problems become warnings here."""
    errors: dict[str, list[Problem]] = defaultdict(list)
    names: dict[str, str] = {}
    changes: list[Change] = []
    places, seen = dict(plant.places), dict[tuple[Any, ...], int]()
    items = {
        "Parts": Spellings((row.part for row in plant.parts), records.stored),
        "Machines": Spellings((row.machine for row in plant.machines), records.stored),
    }
    for index, row in enumerate(records.built()):
        if row.scenario is None or row.change is None:
            continue
        row, field = row._replace(scenario=names.setdefault(key_of(row.scenario), row.scenario)), "scenario"
        try:
            if row.scenario.casefold() == BASE.casefold():
                raise Refused("", f"“{BASE}” is the name of the unchanged plant. Give the scenario another.")
            field = "change"
            table, column = CHANGES[named(row.change, (column for _, column in CHANGES.values()), "change").title]
            field = "item"
            item = _item(row.item, column.title, items.get(table.title), table.declares)
            row = row._replace(change=column.title, item=item)
            if (earlier := seen.setdefault((row.scenario, row.change, row.item), index)) != index:
                raise Refused("", f"This scenario already makes that change in row {records.rows[earlier]}.")
            field = "value"
            value = None if row.value is None else parse_at(records, index, field, column)
            if value is None and not column.limit:
                raise Refused("", f"The new {column.title} is blank. Fill it in.")
            if column is DEMAND_FACTOR and value and value < 1 and (shown := _as_percent(records, index, value)):
                more = f"For {shown} more, type {plain(100 + value * 100)}%."
                findings.warning(records.place(index, field), f"This cuts demand to {shown} of what it is. {more}")
            amount = column.numeric and column.kind != "rate" and column is not DEMAND_FACTOR
            if amount and value and (shown := _as_percent(records, index, value)):
                row = row._replace(value=shown)
                advice = f"Format the cell as General, and type the new {column.title} itself."
                raise Refused("", f"{column.title} is {shown}, but is not a percentage. {advice}")
            row = row._replace(value=value)
            places[Limit("scenarios", str(len(changes)), "value")] = records.place(index, field)
        except Refused as refusal:
            errors[row.scenario].append(Problem(str(refusal), records.place(index, field)))
            row = row._replace(value=str(row.value)) if isinstance(row.value, Unusable) else row
        changes.append(row)

    plant = replace(plant, scenarios=tuple(changes), places=places)
    for name in [name for name in names.values() if name not in errors]:
        own = {
            places[Limit("scenarios", str(n), "value")]: row for n, row in enumerate(changes) if row.scenario == name
        }
        variant, first = scenario_plant(plant, name), next(iter(own))
        cells = {row.change: place for place, row in reversed(own.items())}
        errors[name] = [Problem(message, cells.get(cause, first)) for cause, message in _faults(variant, cells).items()]
        for place, row in own.items():
            for message in _without_effect(variant, row):
                findings.warning(place, f"In the scenario {quoted(name)}, {message}")
    for name, problems in errors.items():
        for problem in problems:
            findings.warning(problem.place, f"{problem.message} Until then, {quoted(name)} cannot be compared.", "row")
    return replace(plant, scenario_errors={name: tuple(problems) for name, problems in errors.items() if problems})


def scenario_plant(plant: Plant, name: str) -> Plant:
    """A new Demand applies first, then the factors, in every year. A changed limit stands in its Scenarios cell."""
    new: dict[tuple[str, str | None], dict[str, Any]] = defaultdict(dict)
    factors: dict[str | None, float] = {}
    places = dict(plant.places)
    for number, row in enumerate(plant.scenarios):
        if row.scenario == name and row.change == DEMAND_FACTOR.title:
            factors[row.item] = row.value
        elif row.scenario == name:
            table, field = CHANGES[row.change][0].field, field_of(row.change)
            new[table, row.item][field] = row.value
            places[Limit(table, row.item or "", field)] = places.get(Limit("scenarios", str(number), "value"), Place())
    parts = (row._replace(**new["parts", row.part]) if ("parts", row.part) in new else row for row in plant.parts)

    def scaled(row: Any) -> Any:
        return row._replace(demand=row.demand * factors.get(None, 1) * factors.get(row.part, 1)) if factors else row

    return replace(
        plant,
        settings=changed(plant.settings, new[SETTINGS.field, None]),
        parts=tuple(map(scaled, parts)),
        demand_by_year=tuple(map(scaled, plant.demand_by_year)),
        machines=tuple(row._replace(**new.get(("machines", row.machine), {})) for row in plant.machines),
        places=places,
        scenarios=(),
        warnings=(),
    )


def _as_percent(records: Records, index: int, value: float) -> str | None:
    """The value as a percentage, if it was typed so. Excel keeps 110% as 1.1, and only the cell's format tells."""
    raw, cell = records.values["value"][index], records.cell(index, "value")
    percent = reading(raw).percent if isinstance(raw, str) else raw <= 10 and records.grid.shows_percent(*cell)
    return f"{plain(value * 100)}%" if percent else None


def _item(item: str | None, change: str, known: Spellings | None, noun: str) -> str | None:
    if known is None and item is not None:
        raise Refused("", f"{change} is a setting of the whole plant. Leave Item blank.")
    if known is None or (item is None and change == DEMAND_FACTOR.title):
        return None
    if item is None:
        raise Refused("", f"Item is blank. Name the {noun} whose {change} changes.")
    if not known.find(item):
        raise Refused("", f"There is no {noun} called {quoted(item)}.{did_you_mean(item, known.names)}")
    return known.find(item)


def _faults(variant: Plant, changed: Container[str]) -> dict[str, str]:
    """Why a scenario's plant is inconsistent, by the change that is to blame."""
    faults = {field.replace("_", " ").capitalize(): message for field, message in inconsistencies(variant.settings)}
    faults |= {conflict.cause: conflict.message for conflict in conflicts(variant)}
    if any(row.demand > LARGEST_NUMBER for rows in (variant.parts, variant.demand_by_year) for row in rows):
        faults[DEMAND_FACTOR.title] = f"A demand passes the limit of {LARGEST_NUMBER:,.0f}."
    if "Alternative machines" in changed and not variant.settings.alternative_machines:
        steps = (step for routes in variant.steps.values() for route in routes.values() for step in route)
        if any(len(step) > 1 for step in steps):
            faults["Alternative machines"] = (
                "Routes has steps with several machines, so Alternative machines must be Yes."
            )
    return faults


def _without_effect(plant: Plant, row: Change) -> Iterator[str]:
    if row.change == "Operating cost":
        parts = {step.part for step in plant.routes if row.item in step.machines}
        if parts <= {own.part for own in plant.operating_costs if own.machine == row.item}:
            yield f"the Operating cost of {row.item} has no effect: the Operating costs sheet overrides it."
    if idle := idle_term(plant.settings, row.change):
        yield idle
    if row.change == "Max extra" and row.value and plant.machine_named[row.item or ""].purchase_cost is None:
        yield f"extra copies of {row.item} are free, as it has no Purchase cost."
    if row.change == "Demand" and (years := [own.year for own in plant.demand_by_year if own.part == row.item]):
        yield (
            f"Demand by year overrides the Demand of {row.item} from year {min(years)} on. "
            "A Demand factor changes every year."
        )
    if row.change == "Lot size" and not any(step.setup for step in plant.routes if step.part == row.item):
        yield f"the Lot size of {row.item} has no effect, as it has no Setup."
    if row.change in ("Relocation cost", "Max relocations") and not plant.has_today:
        yield f"{row.change} has no effect, as no machine has a Current cell."
