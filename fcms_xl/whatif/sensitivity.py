"""What the design would cost without each chosen route (Table 6), without each machine, and with more capacity.

Every question first gets an estimate. Then, as far as the time goes, the changed plant is solved: first the losses that
may stop the plant, and then the largest effects.
"""

from __future__ import annotations

from collections import defaultdict
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import chain, zip_longest
from typing import Literal

from ..business.rivals import without_floor
from ..business.staging import least_seconds
from ..core.business import difference
from ..core.design import Design, MachineEffect, Plan, RouteEffect, Sensitivity, WhatIf
from ..core.plant import Plant
from ..core.queue_estimate import flow_of
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from ..solvers.parallel import CORES, run_all
from ..study import study_of
from .estimates import Estimates
from .questions import Question, changed_plant, start_for

PASSES = 2
"""What is left open gets another try, if the others left it twice the time that it had."""


def solve_with_sensitivity(plant: Plant, clock: Clock, executor: Executor | None = None) -> Design:
    """The base solve has up to half of the Time limit, and the questions the rest."""
    clock = clock.within(plant.settings.time_limit)
    changed, base = study_of(plant, clock.within(clock.left / 2))
    plant, base = study_of(plant, clock) if base.status == "unknown" and clock.left else (changed, base)
    if not base.found:
        return base
    clock.say("Estimating sensitivity")
    priced, base = base, without_floor(plant, base)
    estimates = Estimates(plant, base, clock.within(clock.left / 3))
    answers, least, each = estimates.answers, least_seconds(plant), 0.0
    # Each job carries these to another process.
    bare, start = replace(plant, places={}), replace(base, today=None, floor=None, stages=(), grouping=None)
    for _ in range(PASSES):
        questions = _in_turn(answers)
        before, each = each, max(clock.left * CORES / max(len(questions), 1), least)
        if not questions or each < 2 * before:
            break
        if executor is None:
            questions = questions[: 10 * CORES * (1 + int(min(clock.left, 1e6) / least))]
        jobs = [partial(_answer, bare, start, it, estimates.new_plans(it)) for it in questions]
        solved = run_all(jobs, len(plant.routes), "Sensitivity", clock.within(clock.left - least), executor, each)
        answers |= {it: _better(answers[it], answer) for it, answer in zip(questions, solved) if answer}

    floor_cost = difference(priced.total_cost, base.total_cost)
    answers = {question: _on_the_floor(answer, floor_cost) for question, answer in answers.items()}
    routes = [RouteEffect(part, route, answers[Question("route", part)]) for part, route in base.routes.items()]
    copies: dict[str, dict[str | None, WhatIf]] = defaultdict(dict)
    for question, answer in answers.items():
        if question.kind == "machine":
            copies[question.name][question.cell] = answer
    machines = [
        MachineEffect(name, worst, estimates.lost[name], answers.get(Question("capacity", name)), cell)
        for name, own in copies.items()
        for cell, worst in [_worst(own)]
    ]
    return replace(priced, sensitivity=Sensitivity(tuple(routes), tuple(machines)))


def _on_the_floor(answer: WhatIf, floor_cost: float) -> WhatIf:
    """No floor is planned for a question. It is taken to cost what the base's does, and that much is in doubt."""
    if answer.total_cost is None or not floor_cost:
        return answer
    return answer._replace(total_cost=answer.total_cost + floor_cost, doubt=(answer.doubt or 0) + floor_cost)


def _in_turn(answers: dict[Question, WhatIf]) -> list[Question]:
    """The open questions."""
    waiting = [it for it, answer in answers.items() if answer.status in ("unknown", "estimate", "feasible")]
    waiting.sort(key=lambda it: (answers[it].status == "feasible", -abs(answers[it].change or 0)))
    urgent = [it for it in waiting if it.kind == "machine" and answers[it].status == "unknown"]
    kinds = ([it for it in waiting if it.kind == kind] for kind in ("machine", "route", "capacity"))
    return list(dict.fromkeys(chain(urgent, filter(None, chain(*zip_longest(*kinds))))))


def _answer(plant: Plant, base: Design, question: Question, plans: dict[Plan, Plan], clock: Clock) -> WhatIf | None:
    changed = changed_plant(plant, base, question)
    design = solve_plant(changed, clock, start_for(plant, base, question, plans), cost_only=True)
    if not design.found:
        return WhatIf("infeasible") if design.status == "infeasible" else None
    total, bound = design.total_cost, design.bound
    # Where the base is not proven to the last digit, a narrower plant may happen on a cheaper design. But with queues
    # a wider plant can be dearer: a quicker machine passes its lots on less evenly.
    if not plant.weighs_queues and question.kind == "capacity":
        total = min(total, base.total_cost)
    elif not plant.weighs_queues:
        total, bound = max(total, base.total_cost), max(bound, base.bound)
    doubt = max(difference(total, bound), difference(base.total_cost, base.bound))
    route, flow = design.routes[question.name] if question.kind == "route" else None, flow_of(changed, design)
    status: Literal["optimal", "feasible"] = "optimal" if design.status == "optimal" else "feasible"
    return WhatIf(status, total, difference(total, base.total_cost), route, doubt, flow.lead_time if flow else None)


def _better(earlier: WhatIf, later: WhatIf) -> WhatIf:
    return earlier if earlier.status == "feasible" and (earlier.change or 0) < (later.change or 0) else later


def _worst(copies: dict[str | None, WhatIf]) -> tuple[str | None, WhatIf]:
    """The copy whose loss costs most. That is only as sure as the answers for the others that could cost as much."""
    cell = min(copies, key=lambda it: copies[it].rank)
    worst = copies[cell]
    if worst.change is not None and any(it.status == "estimate" for it in copies.values()):
        worst = worst._replace(status="estimate")
    return cell, worst
