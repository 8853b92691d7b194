"""Names: each is spelt as where it is declared, is declared once, and is known wherever it is used."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Mapping

from .findings import Findings
from .names import did_you_mean, quoted
from .records import Records
from .schema import EMPLOYEE_COSTS, EMPLOYEES, HOME, ROUTES, RULES, Table


def check_names(found: Mapping[Table, Records], findings: Findings) -> None:
    """Respells the names in ``found``. An unknown one becomes None, so that it is reported only once."""
    spelling: dict[str, dict[str, str]] = defaultdict(dict)
    for table, records in found.items():
        for kind in ("tool", table.declares) if table is not EMPLOYEE_COSTS or EMPLOYEES in found else ("employee",):
            for name in dict.fromkeys(records.values.get(kind, ())):
                if name is not None:
                    spelling[kind].setdefault(name.casefold(), name)
    for records in found.values():
        for kind in (*HOME, "tool"):
            if kind in records.values and (kind in spelling or kind == "employee"):
                _respell(records, kind, spelling[kind], findings)
    routes: dict[str, dict[str, str]] = defaultdict(dict)
    for records in sorted(found.values(), key=lambda records: records.table is not ROUTES):
        if "route" in records.values and ROUTES in found:
            _respell_routes(records, routes, findings)
        if records.table is not RULES:
            _refuse_duplicates(records, findings)


def _respell(records: Records, kind: str, known: dict[str, str], findings: Findings) -> None:
    names = records.values[kind]
    proper = {name: name and known.get(name.casefold()) for name in set(names)}
    for index, name in enumerate(names if any(name and not proper[name] for name in proper) else ()):
        if name and not proper[name]:
            message = (
                f"The {kind} {quoted(name)} is not on the {HOME[kind].title} sheet. Add it there, or correct it here."
            )
            findings.error(
                records.place(index, kind), message, kind, functools.partial(did_you_mean, name, known.values())
            )
    records.values[kind] = [proper[name] for name in names]


def _respell_routes(records: Records, routes: dict[str, dict[str, str]], findings: Findings) -> None:
    names = records.values["route"]
    for index, (part, name) in enumerate(zip(records.values["part"], names)):
        if part is None or name is None:
            continue
        own = routes[part]
        names[index] = own.setdefault(name.casefold(), name) if records.table is ROUTES else own.get(name.casefold())
        if names[index] is None and own:
            message = f"{part} has no route {quoted(name)} on the Routes sheet. Add it there, or correct it here."
            findings.error(
                records.place(index, "route"), message, "route", functools.partial(did_you_mean, name, own.values())
            )


def _refuse_duplicates(records: Records, findings: Findings) -> None:
    fields = [column.field for column in records.table.columns if column.kind == "name"]
    advice = "Delete one of the two, or combine them."
    if records.table is ROUTES and any(step is not None for step in records.values["step"]):
        fields, advice = ["part", "route", "step"], "Give each operation of a route its own Step."
    elif records.table is ROUTES and not records.header.across:
        advice = "If the route returns to the machine, fill in Step; else combine the two rows."
    seen: dict[tuple[object, ...], int] = {}
    for index, key in enumerate(zip(*(records.values[name] for name in fields))):
        if (first := seen.setdefault(key, index)) != index and all(
            piece is not None and piece == piece for piece in key
        ):
            what = ", ".join(f"{name} {quoted(piece)}" for name, piece in zip(fields, key))
            same_row = records.rows[first] == records.rows[index]
            field = fields[-1] if same_row or fields[-1] in records.header.columns else fields[0]
            message = f"The {what} is already in {records.place(first, field).cell}. {advice}"
            findings.error(records.place(index, field), message, "duplicate")
