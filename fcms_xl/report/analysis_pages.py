"""The result sheets of the sensitivity analysis and of the scenarios."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..analysis.scenarios import differences
from ..design import COST_ELEMENTS, Design, MachineEffect, Sensitivity
from ..problems import listed
from ..tables.schema import BASE
from . import layout, words
from .page import Entry, Page, area, table_page

_CHANGED = {
    "Route": "Routes changed",
    "Machine": "Machines moved",
    "Employee": "Employees changed",
    "Extra machines": "Purchases changed",
}


def sensitivity_pages(design: Design, found: Sensitivity, state: str) -> list[Page]:
    total = design.total_cost
    routes = []
    for part, route, it in sorted(found.routes, key=lambda r: (r.without.change is None, -(r.without.change or 0))):
        share = it.change / total if it.change is not None and total else None
        routes.append((part, it.change, share, it.total_cost, route, it.route, words.exactness(it)))
    answers = [row.without for row in found.routes] + [row.without for row in found.machines]
    answers += [row.more_capacity for row in found.machines if row.more_capacity]
    note = f"Against the base of {total:,.1f}, the largest rise first."
    if not all(answer.exact for answer in answers):
        note += " A longer Time limit makes more rows exact."
    machines = sorted(found.machines, key=lambda row: (row.without.change is not None, -(row.without.change or 0)))
    return [
        table_page(layout.SENSITIVITY, state, f"{note} The chart shows up to {layout.CHART_BARS}.", routes),
        table_page(layout.RESILIENCE, state, note, map(_machine_row, machines)),
    ]


def consequence(row: MachineEffect) -> str | None:
    if row.parts_lost:
        return f"{words.counted(len(row.parts_lost), 'part')}: {listed(row.parts_lost, 12)}"
    return (
        "Each part has another route, but not all fit within the limits."
        if row.without.status == "infeasible"
        else None
    )


def _machine_row(row: MachineEffect) -> Sequence[Entry]:
    without, more = row.without, row.more_capacity
    saving = (abs(more.change or 0), words.exactness(more)) if more else (None, "it cannot fill up")
    return row.machine, without.change, without.total_cost, words.exactness(without), consequence(row), *saving


def comparison_pages(designs: Mapping[str, Design], state: str) -> list[Page]:
    base, changes = designs[BASE], list(differences(designs))
    labels = ["Scenario", "Difference from the base", "Difference in %", "Status", "Total cost", "Gap"]
    labels += [*COST_ELEMENTS.values(), "Intercell traffic", *_CHANGED.values(), "Why there is no design"]
    columns: list[Sequence[Entry]] = [labels]
    for name, design in designs.items():
        column: list[Entry] = [name, None, None, design.status.capitalize()]
        if design.found:
            if base.found:
                change = design.total_cost - base.total_cost
                column[1:3] = change, change / base.total_cost if base.total_cost else None
            column += [
                design.total_cost,
                design.gap,
                *(design.costs.get(element, "–") for element in COST_ELEMENTS),
                design.intercell_traffic,
            ]
            for what in _CHANGED if base.found and name != BASE else ():
                column.append(listed((row.item for row in changes if row[:2] == (name, what)), 4) or "none")
        reasons = [str(problem) for problem in design.problems if problem.severity == "error"]
        reason = " ".join(reasons[:1]) + (" More on the Problems sheet." if reasons[1:] else "")
        columns.append([*column, *[None] * (len(labels) - len(column) - 1), reason or None])
    note = words.NO_SCENARIOS if len(designs) == 1 else "The Differences sheet lists each change."
    if base.problems:
        note += f" Read the Problems sheet first: {words.tally(base.problems)}"
    charted = area(layout.HEADER_ROW, layout.HEADER_ROW + 1, 1 + min(len(designs), layout.CHART_BARS))
    return [
        Page(layout.COMPARISON, state, note, [[], *zip(*columns)], charted),
        table_page(layout.CHANGES, state, f"{words.counted(len(changes), 'difference')} from the base.", changes),
    ]
