"""Which shape a table has."""

from __future__ import annotations

import re
from itertools import count

from ...core.problems import Problem, listed
from ...tables.names import name_of, quoted
from ...tables.values import looks_numeric
from ..columns import fields
from ..columns import vocabulary as words
from ..columns.dates import day_of
from ..columns.headings import meanings, numbered
from ..columns.roles import CELLS, OF_A_MACHINE, Roles
from ..columns.table import Table, mostly
from ..columns.units import squashed
from ..columns.validity import OF_A_PLAN, OF_A_RECORD
from ..columns.vocabulary import ALTERNATIVES, DESCRIPTION, MACHINE, PART, ROUTE, SEQUENCE, SETUP, STEP, TIME
from . import matrix
from .lists import sequences
from .outside import says_outside
from .shapes import ColumnAStep, RowAnOperation, SequenceInACell, Shape

_OF_A_PART = (ROUTE, words.DEMAND, words.LOT_SIZE, words.UNITS_PER_MOVE, fields.UNIT_VALUE, DESCRIPTION)
_OF_A_TIME = (SETUP, TIME, words.BASE_QUANTITY, words.BASIS)
_OF_A_STEP = (fields.SUBCONTRACT, fields.VENDOR, fields.BATCH_SIZE, fields.OPERATION)


def shape_of(table: Table) -> Shape | None:
    """The first that fits. Each starts afresh, as a heading means different things in different shapes.

    Its roles may hold questions: they matter only if it is used.
    """
    said = len(table.notes)
    attempts = (_column_a_step, _sequence_in_a_cell, _matrix, _row_an_operation)
    for attempt in attempts[3:] if PART in table.fixed else attempts:
        table.read_as.clear()
        del table.notes[said:]
        if shape := attempt(Roles(table)):
            return shape
    return None


def why_no_shape(table: Table) -> Problem:
    roles = Roles(table)
    roles.choose(PART, STEP, MACHINE)
    missing = [role for role in (PART, MACHINE) if role not in roles.at]
    missing = missing or [MACHINE]
    flags = " ".join(f'--column "{table.prefix}{role}=Heading"' for role in missing)
    full = len(matrix.inside(table, roles.taken)) > 2 and missing == [MACHINE]
    return table.problem(
        f"No column is known to hold the {' or the '.join(missing)}. Name it with {flags}, or give it that heading. "
        + f'If this is a matrix of times, say --column "Time={CELLS}". ' * full
        + f"The headings are {listed(map(quoted, table.headings.values()), 20) or 'missing'}."
    )


def _row_an_operation(roles: Roles) -> Shape | None:
    roles.choose(PART, STEP, MACHINE)
    spare = _numbered(roles, MACHINE) if STEP in roles.at else {}
    if spare and MACHINE not in roles.at:
        roles.take(MACHINE, spare.pop(min(spare)))
    if PART not in roles.at or MACHINE not in roles.at:
        return None
    named = [roles.at[ALTERNATIVES]] if ALTERNATIVES in roles.at else []
    others = named if ALTERNATIVES in roles.named else sorted({*spare.values(), *roles.candidates(ALTERNATIVES)})
    for at in others:
        roles.take(ALTERNATIVES, at)
    roles.choose(words.ORDER)
    logged = _choose_of_a_log(roles)
    roles.choose(*_OF_A_TIME)
    _choose_batch_size(roles)
    roles.choose(*_OF_A_PART[1:])
    if fields.UNIT_VALUE in roles.at and roles.rank(fields.UNIT_VALUE):
        roles.drop(fields.UNIT_VALUE)  # a plain Cost is the operation's
    if ROUTE not in roles.named and (at := roles.best(ROUTE)):
        roles.take(ROUTE, at)  # any other adds to its name
    if DESCRIPTION in roles.at and roles.rank(DESCRIPTION):
        roles.drop(DESCRIPTION)  # a plain Description is the operation's
    roles.choose_units()
    shape = RowAnOperation(roles, [roles.at[MACHINE], *others])
    shape.booked = _is_booked(roles, logged=logged)
    if shape.lists_orders:
        shape.about = "a log of bookings" if shape.booked else "the operations of orders"
    roles.choose(*(OF_A_RECORD if shape.lists_orders else (*OF_A_PLAN, fields.WAIT)), *_OF_A_STEP)
    if fields.VENDOR in roles.at and len(roles.table.columns[roles.at[fields.VENDOR]]) > 0.8 * len(roles.table.sample):
        roles.drop(fields.VENDOR)  # on every row, it supplies the material
    if roles.at.keys() & {fields.SUBCONTRACT, fields.VENDOR} or any(
        map(says_outside, roles.table.columns[roles.at[MACHINE]])
    ):
        roles.choose(fields.DAYS_OUT)
    return shape


def _choose_batch_size(roles: Roles) -> None:
    """Beside the time of a batch, "Batch size" is the Lot size only if it is the one such figure of each part."""
    table, lots = roles.table, roles.candidates(words.LOT_SIZE)
    batches = [at for at in lots if "batch" in squashed(table.headings[at])]
    texts = (
        table.headings.get(roles.at.get(TIME, 0), ""),
        *map(name_of, set(table.columns.get(roles.at.get(words.BASIS, 0), ()))),
    )
    if (
        batches
        and fields.BATCH_SIZE not in {*roles.at, *roles.named}
        and any("batch" in text.casefold() for text in texts)
    ):
        sizes = {(cells.get(roles.at[PART]), cells.get(batches[0])) for cells in table.sample}
        if len(lots) > 1 or len(sizes) > len({part for part, _ in sizes}):
            roles.take(fields.BATCH_SIZE, batches[0])


def _choose_of_a_log(roles: Roles) -> bool:
    """Whether the rows say when, by whom or how long the work was done."""
    table, ordered = roles.table, words.ORDER in roles.at
    start = roles.best(fields.START)
    clocked = bool(start) and any(
        (day_of(value) or day_of(value, month_first=True) or 0.5) % 1 for value in table.columns[start]
    )
    told = bool(roles.best(fields.DATE)) and any(roles.best(role) for role in (fields.WORKER, fields.COMPLETED))
    if not (ordered or clocked or told or (roles.best(fields.BOOKED) and roles.rank(PART) > words.KEY_OF_A_ROUTING)):
        return False
    worked = False
    for booked, role in ((fields.BOOKED, TIME), (fields.BOOKED_SETUP, SETUP)):
        if role not in roles.named and (at := roles.best(booked)):
            roles.at.pop(booked, None)
            roles.take(role, at)
            worked = True
    if worked and SETUP not in roles.at and SETUP not in roles.named:
        roles.named = {**roles.named, SETUP: ""}  # a planned setup is no part of what was booked
    if start and (clocked or not roles.best(fields.DATE)):
        roles.choose(fields.START, fields.END)
    roles.choose(fields.DATE, fields.WORKER, fields.COMPLETED)
    return worked or clocked or bool(roles.at.keys() & {fields.WORKER, fields.COMPLETED})


def _is_booked(roles: Roles, *, logged: bool) -> bool:
    """Whether a time is that of its whole row. Where the heading does not say, a warning does."""
    table, at = roles.table, roles.at.get(TIME, 0)
    if not at or not (logged or words.ORDER in roles.at):
        return logged
    heading, unit = squashed(roles.named.get(TIME, "") + " " + table.headings.get(at, "")), roles.units[at]
    own = squashed(table.headings.get(at, ""))
    if unit.rate or unit.pieces != 1 or words.BASE_QUANTITY in roles.at or re.search(words.PER_PIECE, heading):
        return False
    if unit.per_lot or fields.BOOKED in meanings(table.headings.get(at, "")):
        return True
    if re.search(words.OF_ONE_PIECE, own) or re.search(words.OF_A_BOOKING, own):
        return not re.search(words.OF_ONE_PIECE, own)
    read, other = ("the whole row", "per piece") if logged else ("one piece", "per order")
    advice = f"If that is wrong, add ({other}) to its heading, or say {table.flag(TIME, at, other)}"
    table.say(f"{table.title(at)} is read as the time of {read}. {advice}", "Warning")
    return logged


def _sequence_in_a_cell(roles: Roles) -> Shape | None:
    table = roles.table
    if SEQUENCE not in roles.named:
        roles.choose(PART)
        if MACHINE in roles.named or roles.candidates(STEP).keys() - roles.candidates(SEQUENCE).keys():
            return None
        machines = [at for at, rank in roles.candidates(MACHINE).items() if rank < 2]
        found = [at for at in {*roles.candidates(SEQUENCE), *machines} if _holds_sequences(roles, at)]
        if not found or set(machines) - set(found):
            return None
        if len(found) > 1:
            roles.ask(SEQUENCE, sorted(found))
        roles.take(SEQUENCE, min(found))
    if not _choose_part(roles):
        return None
    roles.choose(*_OF_A_PART)
    for role in (SETUP, TIME):
        lists = [at for at, text in table.headings.items() if role in meanings(text) and at not in roles.taken]
        if len(lists) > 1 and role not in roles.named:
            roles.ask(role, lists)
        if lists and role not in roles.named:
            roles.take(role, lists[0])
    return SequenceInACell(roles, [roles.at[SEQUENCE]])


def _holds_sequences(roles: Roles, at: int) -> bool:
    """Most cells have several steps. Under a heading such as Machine, each part must also have one row."""
    table, values = roles.table, roles.table.columns[at]
    heading = table.headings[at]
    if re.search(words.SEVERAL, squashed(heading)):
        return False
    if SEQUENCE not in meanings(heading):
        return _has_one_row_a_part(roles) and mostly(values, (re.search("[>→,;]", name_of(v)) for v in values))
    split = sequences({name_of(value) for value in values})
    several = sum(len(split[name_of(value)]) > 1 for value in values)
    return 4 * several >= len(values) and (not roles.candidates(MACHINE) or _has_one_row_a_part(roles))


def _column_a_step(roles: Roles) -> Shape | None:
    table = roles.table
    if MACHINE in roles.named or SEQUENCE in roles.named or CELLS in roles.named.values():
        return None
    roles.choose(PART)
    if any(rank < 2 for rank in roles.candidates(STEP).values()) and not _has_one_row_a_part(roles):
        return None
    options = [(_numbered(roles, role), role == STEP) for role in (MACHINE, STEP, "")] + [(_spanned(roles), True)]
    fitting = (
        steps for steps, sure in options if len(steps) > 1 and _name_machines(table, [*steps.values()], sure=sure)
    )
    if not (steps := next(fitting, None)):
        return None
    beside = {role: _numbered(roles, role) for role in (TIME, SETUP)}
    for number, at in steps.items():
        roles.take(MACHINE, at)
        table.read_as[at] = f"the Machine of step {number}"
        for role, columns in beside.items():
            if number in columns:
                found = numbered(table.headings[columns[number]])
                roles.take(role, columns[number], found.unit if found else None)
                table.read_as[columns[number]] = f"the {role} of step {number}"
    if not _choose_part(roles):
        return None
    roles.choose(*_OF_A_PART)
    return ColumnAStep(roles, list(steps.values()), *([beside[role].get(n, 0) for n in steps] for role in beside))


def _spanned(roles: Roles) -> dict[int, int]:
    """Steps under one heading such as Routing, which spans them."""
    table = roles.table
    for first, heading in table.headings.items():
        if first not in roles.taken and meanings(heading).keys() & {SEQUENCE, MACHINE}:
            end = next(at for at in count(first + 1) if not table.columns.get(at) or at in table.headings)
            if end > first + 1 and _has_one_row_a_part(roles):
                return dict(enumerate(range(first, end), 1))
    return {}


def _name_machines(table: Table, columns: list[int], *, sure: bool) -> bool:
    """Whether the cells name machines. Under "Machine 1", "Machine 2" they may be the inside of a matrix."""
    values = [value for at in columns for value in table.columns[at] if not matrix.is_none(value)]
    if not values or sum(map(matrix.is_mark, values)) >= 0.9 * len(values):
        return False
    if not mostly(values, map(looks_numeric, values)):
        return True
    filled = ([at in cells and not matrix.is_none(cells[at]) for at in columns] for cells in table.sample)
    from_the_left = all(row == sorted(row, reverse=True) for row in filled)
    return sure or (from_the_left and all(name_of(value).isdigit() for value in values))


def _matrix(roles: Roles) -> Shape | None:
    table = roles.table
    first = roles.at.get(MACHINE) or roles.at.get(PART) or _first_full(table)
    told = CELLS in roles.named.values()
    if not table.headings or not first or {PART, MACHINE} <= roles.at.keys() or SEQUENCE in roles.at:
        return None
    if not told and not table.turned and (_is_a_list(roles) or roles.at.keys() & OF_A_MACHINE.keys()):
        return None
    roles.choose(*(role for role in _OF_A_PART if role != ROUTE or not table.turned))
    if not ({PART, MACHINE} & roles.at.keys() or table.turned):
        ranks = {at: rank for at, rank in roles.candidates(PART).items() if _holds_names(table, at)}
        first = min(ranks, key=ranks.__getitem__, default=first)
    columns = matrix.inside(table, {first, *roles.taken})
    if not columns or not (told or matrix.is_convincing(table, columns)):
        return None
    unsettled = not table.turned and PART not in roles.at
    if unsettled and (MACHINE in roles.at or matrix.has_machines_down(table, first, columns)):
        return _matrix(Roles(table.turn(first, columns)))
    roles.take(PART, first)
    return matrix.Matrix(roles, columns) if told or _has_one_row_a_part(roles) else None


def _is_a_list(roles: Roles) -> bool:
    """Whether columns of names stand under both a Part and a Machine heading."""
    table = roles.table
    sides = [
        [roles.at[role]] if role in roles.at else [at for at in roles.candidates(role) if _holds_names(table, at)]
        for role in (PART, MACHINE)
    ]
    return all(sides) and len({*sides[0], *sides[1]}) > 1


def _holds_names(table: Table, at: int) -> bool:
    """Names fill their column, or are words. Entries of a matrix are neither."""
    values = [value for value in table.columns[at] if not matrix.is_none(value)]
    if not mostly(values, map(matrix.is_entry, values)):
        return bool(values)
    return len(values) > matrix.FULLEST * len(table.sample) and not all(map(matrix.is_mark, values))


def _choose_part(roles: Roles) -> bool:
    """Where each row is a part, the first column names it if no heading does."""
    roles.choose(PART)
    first = _first_full(roles.table)
    if PART not in roles.at and first and first not in roles.taken:
        roles.take(PART, first)
    return PART in roles.at


def _first_full(table: Table) -> int:
    """A column with a value in most rows; one that only labels the side of a matrix has fewer."""
    return next((at for at, values in table.columns.items() if 2 * len(values) > len(table.sample)), 0)


def _has_one_row_a_part(roles: Roles) -> bool:
    """Or one for each of its routes; a few repeats are slips, to be reported."""
    if PART not in roles.at:
        return False
    columns = [roles.at[PART], *([roles.at[ROUTE]] if ROUTE in roles.at else roles.candidates(ROUTE))]
    keys = {tuple(cells.get(at) for at in columns) for cells in roles.table.sample}
    return len(keys) >= 0.75 * len(roles.table.sample)


def _numbered(roles: Roles, role: str) -> dict[int, int]:
    """The free columns with such a heading, in the order of its number. One heading repeated counts 1, 2, 3."""
    free = {at: text for at, text in roles.table.headings.items() if at not in roles.taken}
    found = ((numbered(text), at) for at, text in free.items())
    numbers = dict(sorted((each.number, at) for each, at in found if each and each.role == role))
    alike = [at for at, text in free.items() if role in meanings(text)]
    repeated = len(alike) > 1 and len({free[at] for at in alike}) == 1 and _has_one_row_a_part(roles)
    return numbers or (dict(enumerate(alike, 1)) if repeated else {})
