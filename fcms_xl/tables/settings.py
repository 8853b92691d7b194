"""The Settings sheet, and the settings given in its place by --set."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..core.plant import Settings
from ..core.problems import Limit, Place, listed
from ..files.grid import value_of
from .findings import Findings
from .names import label_of, likeness, quoted, unit_of
from .records import Records
from .schema import SETTING_ROWS, TERMS, Column
from .table import SWITCH
from .typed import parse_at
from .values import Refused, parse

OVERRIDE = Place("--set")


def read_settings(
    records: Records | None, overrides: Mapping[str, object], findings: Findings, only: Container[str] | None = None
) -> tuple[Settings, dict[Limit, Place]]:
    """``only`` these fields are read from the sheet, if given."""
    given: dict[str, Any] = {}
    notes: dict[str, str] = {}
    places: dict[str, Place] = {}
    refused: set[str] = set()
    for name, raw in overrides.items():
        try:
            column = named(name, SETTING_ROWS, "setting")
            places[column.field], value = OVERRIDE, value_of(raw)
            refused.add(column.field)
            given[column.field] = None if value is None else parse(value, column, point_is_decimal=True)
            refused.remove(column.field)
        except Refused as refusal:
            findings.error(OVERRIDE, str(refusal))

    for index, column in _rows(records, findings) if records else ():
        assert records
        if only is not None and column.field not in only:
            continue
        if note := records.values["notes"][index]:
            notes[column.field] = note
        if places.setdefault(column.field, place := records.place(index, "value")) != place:
            continue
        try:
            if records.values["value"][index] is not None:
                given[column.field] = parse_at(records, index, "value", column)
        except Refused as refusal:
            refused.add(column.field)
            findings.error(place, str(refusal))
        if column.kind == "rate" and "%" in unit_of(records.values["setting"][index]) and given.get(column.field):
            raw, cell = records.values["value"][index], records.cell(index, "value")
            if "%" not in str(raw) and not records.grid.shows_percent(*cell):
                findings.warning(place, f"{column.title} is read as {given[column.field]:.2%}. If that is not what "
                                 "you mean, type it with the percent sign.")  # fmt: skip

    settings = changed(Settings(notes=notes), given)
    switch_is_set = given.get("present_value") is not None or "present_value" in refused
    for field, message in inconsistencies(settings, switch_is_set=switch_is_set):
        if field not in refused and only is None:
            findings.error(places.get(field) or places.get("present_value") or Place("Settings"), message)
    switch_is_on_the_sheet = places.get("present_value", OVERRIDE) != OVERRIDE
    for column in TERMS:
        value, place = given.get(column.field), places.get(column.field, Place())
        if settings.present_value and column.kind == "rate" and value and value >= 1:
            findings.warning(place, f"{column.title} is {value:,.0%} a year. If you mean {value:g}%, type that.")
        if place == OVERRIDE and switch_is_on_the_sheet and (idle := idle_term(settings, column.title)):
            findings.warning(place, idle)
    return settings, {Limit("settings", "", field): place for field, place in places.items()}


def changed(settings: Settings, values: Mapping[str, Any]) -> Settings:
    """With these parsed values, by field. None brings back the default."""
    new = {field: getattr(Settings(), field) if value is None else value for field, value in values.items()}
    new |= {field: value == "Yes" for field, value in new.items() if value in SWITCH}
    return replace(settings, **new)


def inconsistencies(settings: Settings, *, switch_is_set: bool = True) -> Iterator[tuple[str, str]]:
    """(field, message) for settings that do not go together."""
    if not settings.present_value:
        if not switch_is_set and (settings.planning_horizon or 1) > 1:
            advice = "Set it to Yes to count all those years, or to No for one undiscounted year."
            yield (
                "planning_horizon",
                f"Planning horizon is {settings.planning_horizon}, but Present value is not set. {advice}",
            )
        return
    for column in TERMS:
        if getattr(settings, column.field) is None:
            yield column.field, f"Present value is Yes, so {column.title} is needed. Fill it in on the Settings sheet."
    try:
        sane = 1e-9 < settings.factor < 1e9
    except OverflowError:
        sane = False
    if not sane:
        yield (
            "annual_cost_increase",
            "These rates make later years' costs astronomical. Check both rates and the Planning horizon.",
        )


def idle_term(settings: Settings, title: str) -> str | None:
    """What to say if this setting is the horizon or a rate, and nothing is discounted."""
    idle = not settings.present_value and any(column.title == title for column in TERMS)
    return f"{title} has no effect while Present value is No." if idle else None


def named(name: str, columns: Iterable[Column], noun: str) -> Column:
    """The column that goes by this name. Raises Refused."""
    columns = list(columns)
    for column in columns:
        if label_of(name) == label_of(column.title):
            return column
    best = max(columns, key=lambda column: likeness(name, column.title))
    hint = f"Did you mean “{best.title}”?"
    if likeness(name, best.title) < 0.6:
        hint = f"Use one of {listed((column.title for column in columns), 30)}."
    raise Refused("unknown", f"There is no {noun} called {quoted(name)}. {hint}")


def _rows(records: Records, findings: Findings) -> Iterator[tuple[int, Column]]:
    seen: dict[Column, int] = {}
    for index, (name, value) in enumerate(zip(records.values["setting"], records.values["value"])):
        if name is None:
            continue
        try:
            column = named(name, SETTING_ROWS, "setting")
        except Refused as refusal:
            if value is not None:  # else a caption, or a setting not in use
                findings.error(records.place(index, "setting"), str(refusal), "unknown")
            continue
        if seen.setdefault(column, index) == index:
            yield index, column
        else:
            message = f"{column.title} is already set in row {records.rows[seen[column]]}. Delete one of the two."
            findings.error(records.place(index, "setting"), message)
