"""The rows on employees. They share nothing with the rest of the model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..core.plant import Plant, Rule
from ..core.problems import Limit
from ..solvers.program import Program, Terms, Variable, ones


def add_staffing(program: Program, plant: Plant) -> dict[tuple[str, str], Variable]:
    """Eq. 12: z = 1 if an employee works in a cell. A pair without a cost has no variable."""
    z = {}
    in_cell, of_employee = defaultdict(list), defaultdict(list)
    for row in plant.employee_costs:
        z[row.employee, row.cell] = post = program.variable("z", [row.employee, row.cell], cost=row.cost)
        in_cell[row.cell].append(post)
        of_employee[row.employee].append(post)
    for cell in plant.cells:
        name, team, least, most = cell.cell, ones(in_cell[cell.cell]), cell.min_employees, cell.max_employees
        if least:
            program.row("Eq7_min_employees", [name], team, ">=", least, Limit("cells", name, "min_employees"))
        if most is not None:
            program.row("Eq8_max_employees", [name], team, "<=", most, Limit("cells", name, "max_employees"))
    for person in plant.employees:
        if person.max_cells is not None:
            name, posts = person.employee, ones(of_employee[person.employee])
            program.row("Eq9_max_cells", [name], posts, "<=", person.max_cells, Limit("employees", name, "max_cells"))
    for number, rule in rules_on(plant, "employee"):
        pair = rule.employee or "", rule.cell or ""
        add_rule(program, number, rule, ones([z[pair]] if pair in z else []))
    return z


def rules_on(plant: Plant, subject: str) -> Iterator[tuple[int, Rule]]:
    return ((number, rule) for number, rule in enumerate(plant.rules) if getattr(rule, subject))


def add_rule(program: Program, number: int, rule: Rule, terms: Terms) -> None:
    """Require: the sum >= 1. Forbid: the sum <= 0."""
    limit = Limit("rules", str(number), "rule")
    program.row("rule", [rule.rule], terms, ">=" if rule.required else "<=", rule.required, limit)
