"""The business case in plain words, for the sheets, the terminal and the HTML page alike."""

from __future__ import annotations

from typing import NamedTuple

from ..core.business import BusinessCase
from ..core.design import Design
from ..core.plant import Plant
from ..sheets.words import counted
from .case import break_even_rates
from .staging import ENOUGH, enough, moves_in


class Figure(NamedTuple):
    """``text`` is the value as it is printed: "none" where there is none, and the remark then says why."""

    label: str
    value: float | None
    text: str
    remark: str


def headline(plant: Plant, design: Design) -> str:
    """What the manager wants to know. Empty without a today."""
    case, today = design.business_case, design.today
    if not case or not today:
        return ""
    if case.saving is None:
        return " ".join(problem.message for problem in today.problems)
    moves, span = moves_in(design), _span(plant)
    best = "is best" if design.status == "optimal" else "is the best that was found"
    if case.saving < 0:
        return (
            f"The design costs {-case.saving:,.0f} more than today {span}. Today's layout breaks the design's limits."
        )
    if not case.saving:
        fall = today.intercell_traffic - design.intercell_traffic
        gain = f", but cuts intercell traffic by {fall:,.0f} trips a year" if fall >= 1 else ""
        same = f"Moving {counted(moves, 'machine')} neither saves nor costs money{gain}."
        return same if moves else f"Staying put {best}: no allowed move pays for itself {span}."
    saves = f"{case.saving:,.0f} {span} ({case.saving / today.total_cost:.1%} of today's cost)"
    paid_back = f", and is paid back in {_years(case.payback_years)}" if case.payback_years else ""
    if moves:
        return f"Moving {counted(moves, 'machine')} saves {saves}{paid_back}."
    return f"Staying put {best}. Changing {'routes and purchases' if design.purchases else 'routes'} saves {saves}."


def figures(plant: Plant, design: Design) -> list[Figure]:
    """Saving, Investment, Payback, IRR, Today's total and Least saving, in this order. Empty without a today."""
    case, today = design.business_case, design.today
    if not case or not today:
        return []
    rows = [
        ("Saving", case.saving, _money, doubt(design) or f"Today's total less the design's, {_span(plant)}."),
        ("Investment", case.investment, _money, _investment(case, design)),
        ("Payback", case.payback_years, _years, _payback(plant, case)),
        ("IRR", case.irr, _rate, _irr(plant, case)),
        ("Today's total", today.total_cost if today.found else None, _money, _today(today)),
        ("Least saving", case.least_saving, _money, "The saving if today could be run at its lower bound."),
    ]
    unclaimed = "None is claimed: there is no cost for today."
    return [
        Figure(label, value, form(value), remark)
        if value is not None
        else Figure(label, None, "none", remark if today.found or label == "Today's total" else unclaimed)
        for label, value, form, remark in rows
    ]


def doubt(design: Design) -> str:
    """How far the saving could shrink. Empty if today's cost is proven."""
    case, today = design.business_case, design.today
    if not case or not today or case.saving is None or case.least_saving is None or today.status == "optimal":
        return ""
    least = f"shrink to {case.least_saving:,.0f}" if case.least_saving > 0 else "vanish"
    if case.saving <= 0:
        least = f"fall to {case.least_saving:,.0f}"
    return f"Today's cost is not proven, so the saving could {least}. A longer Time limit narrows that."


def bought_anyway(design: Design) -> float:
    """What the design spends on purchases that today would spend too."""
    return min(design.today.costs.get("purchases", 0), design.costs.get("purchases", 0)) if design.today else 0


def stages_verdict(design: Design) -> str:
    """The point past which more moves hardly pay. Empty without stages."""
    stages = design.stages
    if not stages:
        return ""
    whole, knee = stages[-1], enough(stages)
    if any(stage.total_cost is None and stage.proven and stage.most == whole.most - 1 for stage in stages):
        return f"No design keeps the limits with fewer than {counted(whole.moves, 'move')}."
    if knee is None:
        return "There is no saving against today, so compare the rows by their total cost."
    if knee.moves < whole.moves and knee.saving and whole.saving:
        have, rest = f"With {counted(knee.moves, 'move')} you have", whole.saving - knee.saving
        if not rest:
            return f"{have} the whole saving. More save no money."
        share = min(knee.saving / whole.saving, 0.99)
        return f"{have} {share:.0%} of the saving. More hardly pay: all {whole.moves:,} add {rest:,.0f} to that."
    if whole.moves == 1:
        return "One move gives the whole saving."
    if len(stages) > 1 and stages[-2].most == whole.most - 1 and stages[-2].proven:
        return f"Every move pays: with fewer than all {whole.moves:,}, over {1 - ENOUGH:.0%} of the saving is lost."
    return f"Time ran out before it was clear whether fewer than {whole.moves:,} moves give most of the saving."


def _span(plant: Plant) -> str:
    settings = plant.settings
    return f"over {counted(settings.terms[2], 'year')} at present value" if settings.present_value else "in one year"


def _money(amount: float) -> str:
    return f"{amount:,.0f}"


def _rate(rate: float) -> str:
    return f"{rate:.1%}" if rate < 1 else f"{rate:,.0%}"


def _years(years: float) -> str:
    if not years:
        return "at once"
    return f"{years:.1f} years" if years >= 1 else counted(max(1, round(12 * years)), "month")


def _investment(case: BusinessCase, design: Design) -> str:
    moving, anyway = design.costs.get("relocations", 0), bought_anyway(design)
    uses = [f"{cost:,.0f} to {verb}" for verb, cost in (("move", moving), ("buy", case.investment - moving)) if cost]
    later = ", at present value" if case.investment > moving and any(row.year > 1 for row in design.purchases) else ""
    nothing = "No Relocation cost is given for the machines that move." if design.relocations else "Nothing."
    left_out = f" That leaves out {anyway:,.0f} for purchases, as today needs at least as much." if anyway else ""
    return (f"{' and '.join(uses)} machines{later}." if uses else nothing) + left_out


def _payback(plant: Plant, case: BusinessCase) -> str:
    if case.payback_years is not None:
        earned = "Years until the cash flows, not discounted, have made up for what was paid out."
        return earned if case.payback_years else "The design is never behind today."
    if not any(flow.amount for flow in case.cash_flows):
        return "There is nothing to pay back: the design pays what today does."
    if not plant.settings.present_value:
        return "Not paid back within one year. Set Present value to Yes to look further ahead."
    return f"Not paid back within the Planning horizon of {counted(plant.settings.terms[2], 'year')}."


def _irr(plant: Plant, case: BusinessCase) -> str:
    amounts = [flow.amount for flow in case.cash_flows if flow.amount]
    if case.irr is not None:
        interest = f" The plant's is {plant.settings.terms[1]:.1%}." if plant.settings.present_value else ""
        return f"The interest rate at which the saving would be 0.{interest}"
    if not amounts or min(amounts) > 0:
        return "There is no IRR, as no more is ever paid out than today."
    if max(amounts) < 0:
        return "There is no IRR, as nothing comes back."
    rates = break_even_rates([flow.amount for flow in case.cash_flows])
    if len(rates) > 1:
        return f"There is no single IRR: the saving is 0 at {' and at '.join(map(_rate, rates))}."
    if rates:
        return "There is no IRR, as the design gains first and pays later. Go by the saving."
    return "There is no IRR: at no interest rate is the saving 0."


def _today(today: Design) -> str:
    if not today.found:
        return " ".join(problem.message for problem in today.problems)
    cheapest = "cheapest way to run with every machine where it stands"
    if today.status == "optimal":
        return f"Proven to be the {cheapest}."
    return f"Within {max(today.gap, 0.0001):.2%} of the {cheapest}."
