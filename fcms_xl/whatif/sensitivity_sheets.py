"""What the loss of each route and each machine would cost."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.design import Design, MachineEffect, Sensitivity
from ..core.problems import listed
from ..sheets import words
from ..sheets.layout import ALERT, CHANGE, CHANGE_SHARE, CHART_BARS, COUNT, MONEY, Chart, Field, Layout, body
from ..sheets.sheet import Entry, ResultSheet, table_sheet

_NO_RISE = "No other route fits."

SENSITIVITY = Layout(
    "Sensitivity",
    "The cost of losing each part's chosen route.",
    (
        Field("Part", 20), Field("Rise in cost", 14, CHANGE), Field("Rise", 9, CHANGE_SHARE),
        Field("Total cost", 17, MONEY), Field("Route forbidden", 13), Field("Route instead", 13), Field("Result", 19),
    ),
    chart=Chart("Rise in cost without the chosen route", "I5", COUNT),
    button="Sensitivity",
)  # fmt: skip
RESILIENCE = Layout(
    "Resilience",
    "The cost of losing each machine, and the worth of more capacity.",
    (
        Field("Machine", 22), Field("Rise in cost without it", 14, CHANGE), Field("Total cost without it", 17, MONEY),
        Field("Result", 19), Field("What could not be made", 52, wrap=True),
        Field("Saving with 10% more capacity", 16, MONEY), Field("Result of the saving", 21),
    ),
    highlights=((body("D", "D"), '$D6="infeasible"', ALERT),),
    button="Sensitivity",
)  # fmt: skip


def sensitivity_sheets(design: Design, found: Sensitivity, state: str) -> list[ResultSheet]:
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
    copies = " A machine with several copies loses one." if words.has_copies(design) else ""
    return [
        table_sheet(SENSITIVITY, state, f"{note} The chart shows up to {CHART_BARS}.", routes, nothing=_NO_RISE),
        table_sheet(RESILIENCE, state, note + copies, map(_machine_row, machines)),
    ]


def consequence(row: MachineEffect) -> str | None:
    if row.parts_lost:
        return f"{words.counted(len(row.parts_lost), 'part')}: {listed(row.parts_lost, 12)}"
    return (
        "Each part has another way, but not all fit within the limits." if row.without.status == "infeasible" else None
    )


def _machine_row(row: MachineEffect) -> Sequence[Entry]:
    without, more = row.without, row.more_capacity
    saving = (abs(more.change or 0), words.exactness(more)) if more else (None, "it cannot fill up")
    return row.machine, without.change, without.total_cost, words.exactness(without), consequence(row), *saving
