"""The top of the page: what to do, what it saves, and how sure that is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ...business import words as business_words
from ...business.conditions import first_condition
from ...business.rivals import moves_in
from ...business.staging import enough
from ...business.tables import Beside, Task, tasks, traffic_beside
from ...core.design import Design
from ...core.families import NO_CELLS, Families
from ...core.plant import Plant
from ...core.problems import listed
from ...core.run import BASE, Run
from ...families import sheets as family_sheets
from ...flow import words as flow_words
from ...sheets import words
from ...sheets.layout import COUNT, SHARE
from ...sheets.words import counted, money
from ..lead import how_it_runs, is_slower
from .blocks import Decision, Tile
from .tables import shown

MOST_NAMED, MOST_MOVES = 5, 8
"""In one sentence. The tables below have the others."""


def decision(run: Run) -> Decision:
    plant, design, families = run.plant, run.design, run.families
    if plant and design and design.found:
        return _of_design(run, plant, design)._replace(caution=words.guessed(plant))
    if design:
        return _without_design(run, design)
    if plant and run.layouts is not None:
        return _of_layouts(run, plant, run.layouts)
    if plant and families:
        return _of_families(run, plant, families)._replace(caution=words.guessed(plant))
    return Decision(
        "The data passes its checks.", [("What to do", _joined([_warnings(run), "Solve it for a design."]))]
    )


def _of_layouts(run: Run, plant: Plant, layouts: Mapping[str, Design]) -> Decision:
    priced = {name: design for name, design in layouts.items() if design.found}
    answers = [("Read first", _warnings(run))] if run.problems else []
    if not priced:
        return Decision("No layout could be priced.", answers, failed=True)
    name = min(priced, key=lambda name: priced[name].total_cost)
    total = money(plant, priced[name].total_cost)
    headline = f"Of {counted(len(priced), 'layout')}, “{name}” costs least: {total} {_basis(plant)}."
    return Decision(headline, answers, caution=words.guessed(plant))


def _without_design(run: Run, design: Design) -> Decision:
    step = "Correct what is listed below" if design.status == "invalid" else "Read below what stands in the way"
    answers = [("What to do", f"{step}, change the workbook, and run it again.")]
    if solved := [name for name, other in (run.scenarios or {}).items() if other.found]:
        answers.append(("Scenarios", f"There is a design for {listed(solved, MOST_NAMED)}."))
    return Decision(words.verdict(design), answers, failed=True)


def _without_cells(run: Run, families: Families) -> Decision:
    basis = "This goes by the machines of each part's first route, and not by demand, costs or other routes."
    others = "Read the other warnings below too." * bool(run.problems[1:])
    answers = [("Why", families.why_no_cells), ("What would help", families.instead)]
    return Decision(NO_CELLS, [*answers, ("How sure", _joined([basis, others]))])


def _of_families(run: Run, plant: Plant, families: Families) -> Decision:
    if not families.cells_help:
        return _without_cells(run, families)
    parts, machines = (sum(map(bool, names.values())) for names in (families.families, families.machines))
    answers = [
        ("What to do", "Take each family as a cell to start from. Solve weighs them against costs and capacities."),
        ("How good", f"{family_sheets.verdict(plant, families)} 100% would be perfect blocks."),
        *([("How sure", _warnings(run))] if run.problems else []),
    ]
    kinds = f"{machines:,} kinds of machine" if any(row.copies > 1 for row in plant.machines) else None
    groups = "1 family" if len(families.names) == 1 else f"{len(families.names):,} families"
    return Decision(
        f"{counted(parts, 'part')} and {kinds or counted(machines, 'machine')} fall into {groups}.", answers
    )


def _of_design(run: Run, plant: Plant, design: Design) -> Decision:
    saving = design.business_case.saving if design.business_case else None
    answers = [
        ("What to do", _joined(_steps(plant, design))),
        ("What it saves" if (saving or 0) >= 0 else "What it costs", _joined(_gains(plant, design))),
        *([("How it will run", running)] if (running := " ".join(how_it_runs(plant, design))) else []),
        ("How sure", _joined(_doubts(run, design))),
    ]
    if condition := first_condition(plant, design):
        answers.append(("What must be true", condition))
    headline = _grouping(plant, design) if saving is None else business_words.headline(plant, design)
    if is_slower(design):
        said = flow_words.headline(plant, design)
        headline += f" But {said[0].lower()}{said[1:]}"
    if (found := design.grouping) and not found.cells_help:
        if not design.today and not design.floor:
            return _without_cells(run, found)
        why = [("Why cells will not help", found.why_no_cells), ("What would help", found.instead)]
        headline, answers = f"{NO_CELLS} {headline}" if design.today else NO_CELLS, [*why, *answers]
    return Decision(headline, answers, list(_tiles(plant, design)))


def _grouping(plant: Plant, design: Design) -> str:
    cells = {row.cell for row in design.stations} - {None}
    copies = sum(row.count + row.bought for row in design.stations if row.cell is not None)
    group = f"Group {counted(copies, 'machine')} into {counted(len(cells), 'cell')}"
    if design.floor and len(cells) == 1:
        placed = counted(len(design.floor.places), "machine")
        return f"Place {placed} as shown, for a travel of {design.floor.travel:,.0f} a year."
    if plant.guesses:
        group = f"On guessed figures: {group.lower()}"
    if design.total_cost:
        return f"{group}, for a total cost of {money(plant, design.total_cost, 1)}."
    return f"{group}, with {design.intercell_traffic:,.0f} trips a year between them."


def _steps(plant: Plant, design: Design) -> Iterator[str]:
    work, today = tasks(plant, design), design.today
    if plant.guesses:
        yield "First replace the guesses, and solve again. As they stand:"
    if today:
        yield _moves([task for task in work if task.what == "Move"])
    elif words.no_cells(design):
        yield "Place the machines as the floor below shows. Its cells are not advised."
    elif cells := listed((cell for cell, own in words.stations_by_cell(design).items() if cell and own), MOST_NAMED):
        yield f"Set up {cells} as the floor below shows, and make each part on its chosen route."
    if buys := [f"{it.copies} more {it.machine} ({it.when.lower()})" for it in work if it.what == "Buy"]:
        yield f"Buy {listed(buys, MOST_NAMED)}."
    if today and today.found and (changed := sum(today.routes[part] != new for part, new in design.routes.items())):
        yield f"Give {counted(changed, 'part')} another route."
    if design.floor and (shifts := sum(bool(row.source) for row in design.floor.places)) > moves_in(design):
        yield f"The floor plan gives a new place to {counted(shifts, 'machine')} in all."
    yield words.families_as_cells(design)


def _moves(moves: list[Task]) -> str:
    if len(moves) > MOST_MOVES:
        return f"Move the {sum(move.copies for move in moves):,} machines that the business case lists."
    by_cell: dict[str, list[str]] = {}
    for move in moves:
        way = f"within {move.target}" if move.source == move.target else f"to {move.target}"
        by_cell.setdefault(way, []).append(f"{move.copies} × " * (move.copies > 1) + move.machine)
    clauses = "; ".join(f"{listed(machines)} {way}" for way, machines in by_cell.items())
    return f"Move {clauses}." if moves else "Leave every machine in its cell."


def _gains(plant: Plant, design: Design) -> Iterator[str]:
    today, floor = design.today, design.floor
    if today and today.found:
        if today.total_cost or design.total_cost:
            paid = ", all moves and purchases paid" if design.relocations or design.purchases else ""
            costs = money(plant, today.total_cost), money(plant, design.total_cost)
            least = business_words.is_range(design.business_case) if design.business_case else False
            found = " Today's is the least that was found, and may be lower." * least
            yield _change("The total cost", today.total_cost, design.total_cost, paid, costs) + found
        yield _change("Traffic between cells", today.intercell_traffic, design.intercell_traffic, " trips a year")
    elif today:
        yield business_words.headline(plant, design)
    elif not floor or floor.today_travel is None:
        yield "No saving is claimed, as the machines' current cells are not given."
    if floor and floor.today_travel is not None:
        yield _change("Travel on the floor", floor.today_travel, floor.travel, " a year")
    if design.stages and (knee := enough(design.stages)) and knee.moves < moves_in(design):
        yield business_words.stages_verdict(design, plant)


def _change(what: str, before: float, after: float, unit: str = "", texts: tuple[str, str] | None = None) -> str:
    old, new = texts or (shown(before, COUNT), shown(after, COUNT))
    way = "falls" if after < before else "rises"
    return f"{what} stays at {new}{unit}." if old == new else f"{what} {way} from {old} to {new}{unit}."


def _doubts(run: Run, design: Design) -> Iterator[str]:
    yield words.verdict(design, run.plant)
    yield business_words.doubt(design, run.plant)
    if design.floor:
        yield f"Its floor plan is {'proven best' if design.floor.proven else 'the best found, without a proof'}."
    others = [other for name, other in (run.scenarios or {}).items() if name != BASE]
    savings = [it.business_case.saving for it in others if it.business_case and it.business_case.saving is not None]
    figure, amounts = ("saving", savings) if savings else ("total cost", [it.total_cost for it in others if it.found])
    if amounts:
        span = " to ".join(dict.fromkeys(money(run.plant, end(amounts)) for end in (min, max)))
        yield f"In {counted(len(amounts), 'scenario')}, each with a design of its own, the {figure} is {span}."
    if failed := sum(not other.found for other in others):
        yield f"There is no design for {counted(failed, 'scenario')}."
    yield _warnings(run)


def _warnings(run: Run) -> str:
    found = words.tally(run.problems).rstrip(".") if run.problems[1:] else "".join(it.severity for it in run.problems)
    first = words.first_sentence(shown(run.problems[0].message)) if found else ""
    return f"Read the {found} below before you decide{', above all' * bool(run.problems[1:])}: {first}" if found else ""


def _tiles(plant: Plant, design: Design) -> Iterator[Tile]:
    case, traffic = design.business_case, traffic_beside(plant, design)[0]
    if case and case.saving is not None and (case.saving or case.investment):
        figures = {figure.label: figure for figure in business_words.figures(plant, design)}
        irr = f"IRR {figures['IRR'].text}" if case.irr is not None else ""
        anyway = business_words.bought_anyway(design)
        use = f"beside {money(plant, anyway)} that is needed anyway" if anyway else "to move and buy machines"
        more = "" if case.settled else f". The best may reach {words.at_most(plant, case.most_saving or 0)}"
        yield Tile("Saving", figures["Saving"].text, _basis(plant) + more)
        yield Tile("Investment", figures["Investment"].text, use)
        yield Tile("Payback", figures["Payback"].text, irr)
    else:
        if design.total_cost:
            yield Tile("Total cost", money(plant, design.total_cost, 1), _basis(plant))
        if design.cells[1:]:
            yield Tile("Grouping efficacy", shown(design.grouping_efficacy, SHARE), "100% if each cell keeps to itself")
        if design.floor:
            yield Tile("Travel", shown(design.floor.travel, COUNT), "trips a year times distance")
    for it in flow_words.figures(plant, design):
        if it.label != "Work in progress":
            figure, days, _ = it.text.partition(" working days")
            yield Tile(it.label, figure, f"working days. {it.remark}" if days else it.remark)
    if (design.cells[1:] or traffic.today) and not (design.flow and case and case.saving):
        yield _traffic(traffic, " (a guess)" * words.is_guess(plant, "Demand"))


def _traffic(row: Beside, guess: str) -> Tile:
    against = f", against {shown(row.today, COUNT)} today" if row.today is not None else ""
    return Tile("Trips between cells", shown(row.design, COUNT), f"a year{guess}{against}")


def _basis(plant: Plant) -> str:
    years = counted(plant.settings.terms[2], "year")
    span = f"over {years}, at present value" if plant.settings.present_value else "in one year"
    return span + ", on guessed figures" * bool(plant.guesses)


def _joined(sentences: Iterable[str]) -> str:
    return " ".join(filter(None, sentences))
