"""The business case in plain words, for the sheets, the terminal and the HTML page alike."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..core.business import BusinessCase, difference
from ..core.design import Design
from ..core.plant import Plant
from ..sheets.words import at_least, at_most, counted, gap, gap_amount, money, rival
from .case import break_even_rates
from .rivals import moves_in
from .staging import ENOUGH, enough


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
    if not today.total_cost and not design.total_cost:
        said = f"No costs are given, so no saving can be worked out. {_less_traffic(today, design)}".strip()
    elif case.saving:
        said = _gain(plant, case, today, design) if case.saving > 0 else _loss(plant, case, design)
        if not case.settled and gap_amount(design) and (case.most_saving or 0) > 0:
            said += f" Another {rival(design)} may save up to {at_most(plant, case.most_saving or 0)}."
    elif design.relocations:
        said = f"No saving was found. {_less_traffic(today, design)}".strip()
    elif design.layout_name is not None:
        said = "This layout moves no machine, and costs what today does."
    else:
        said = _staying_put(plant, case, design)
    return f"On guessed figures: {said[0].lower()}{said[1:]}" if plant.guesses else said


def _gain(plant: Plant, case: BusinessCase, today: Design, design: Design) -> str:
    moves, saving, least = moves_in(design), case.saving or 0, case.least_saving or 0
    what = f"Moving {counted(moves, 'machine')}"
    if not moves:
        stay = "No move that pays was found" if gap_amount(design) else "Staying put is best"
        if design.layout_name is not None:
            stay = "This layout moves no machine"
        what = f"{stay}. Changing {'routes and purchases' if design.purchases else 'routes'}"
    if least <= 0:
        return f"{what} may save up to {money(plant, saving)} {_span(plant)}, but no saving is proven."
    share = "" if is_range(case) else f" ({_percent(saving / today.total_cost)} of today's cost)"
    paid_back = f", and is paid back in {payback_text(case)}" if case.payback_years else ""
    about = "about " * (least < saving and not is_range(case))
    return f"{what} saves {about}{saving_text(plant, case)} {_span(plant)}{share}{paid_back}."


def _loss(plant: Plant, case: BusinessCase, design: Design) -> str:
    more = money(plant, -(case.saving or 0))
    if is_range(case):
        more += f" to {at_most(plant, -(case.least_saving or 0))}"
    if design.layout_name is not None:
        return f"This layout costs {more} more than today {_span(plant)}."
    return f"The design costs {more} more than today {_span(plant)}. It must keep a limit that today breaks."


def _staying_put(plant: Plant, case: BusinessCase, design: Design) -> str:
    free = "" if plant.settings.intercell_move_cost else " But no Intercell move cost is given, so trips are free."
    if gap_amount(design):
        most = at_most(plant, case.most_saving or 0)
        return f"No move that pays was found. A design that saves up to {most} {_span(plant)} is not ruled out.{free}"
    move = "move into the families' cells" if design.cells_are_families else "allowed move"
    return f"Staying put is best: no {move} pays for itself {_span(plant)}.{free}"


def _less_traffic(today: Design, design: Design) -> str:
    fall, moves = today.intercell_traffic - design.intercell_traffic, moves_in(design)
    moving = f"Moving {counted(moves, 'machine')}"
    if moves and fall >= 1:
        return f"{moving} cuts intercell traffic by {fall:,.0f} trips a year."
    floor = design.floor
    if moves and floor and floor.today_travel is not None and floor.today_travel - floor.travel >= 1:
        return f"{moving} cuts travel by {(floor.today_travel - floor.travel) / floor.today_travel:.0%}."
    if moves and design.layout_name is None:
        return f"The design moves {counted(moves, 'machine')} to keep its limits."
    return ""


def is_range(case: BusinessCase) -> bool:
    """Whether this design's own saving is in doubt, because today's cost is."""
    return not case.settled and bool(difference(case.saving or 0, case.least_saving or 0))


def saving_text(plant: Plant, case: BusinessCase) -> str:
    saving = money(plant, case.saving or 0)
    least = at_least(plant, case.least_saving or 0).removesuffix(f" {plant.settings.currency}")
    return f"{least} to {saving}" if is_range(case) else saving


def payback_text(case: BusinessCase) -> str:
    return "none" if case.payback_years is None else _years(case.payback_years) + " at best" * is_range(case)


def figures(plant: Plant, design: Design) -> list[Figure]:
    """Saving, Investment, Payback, IRR, Today's total and Least saving, in this order. Empty without a today."""
    case, today = design.business_case, design.today
    if not case or not today:
        return []
    cash, best = partial(money, plant), " at best" * is_range(case)
    saving = doubt(design, plant) or f"Today's total less the design's, {_span(plant)}."
    rows: list[tuple[str, float | None, Callable[[float], str], str]] = [
        ("Saving", case.saving, lambda _: saving_text(plant, case), saving),
        ("Investment", case.investment, cash, _investment(plant, case, design)),
        ("Payback", case.payback_years, lambda _: payback_text(case), _payback(plant, case)),
        ("IRR", case.irr, lambda rate: _rate(rate) + best, _irr(plant, case)),
        ("Today's total", today.total_cost if today.found else None, cash, _today(plant, case, today)),
        ("Least saving", case.least_saving, cash, "The saving if today could be run at its lower bound."),
    ]
    unclaimed = "None is claimed: there is no cost for today."
    return [
        Figure(label, value, form(value), remark)
        if value is not None
        else Figure(label, None, "none", remark if today.found or label == "Today's total" else unclaimed)
        for label, value, form, remark in rows
    ]


def doubt(design: Design, plant: Plant | None = None) -> str:
    """The range in which the best saving lies. Empty if it is known to within DOUBT."""
    case, today = design.business_case, design.today
    if not case or not today or case.least_saving is None or case.most_saving is None or case.settled:
        return ""
    unproven = " and ".join(name for name, it in (("today's cost", today), ("the design", design)) if gap_amount(it))
    ends = f"{at_least(plant, case.least_saving)} and {at_most(plant, case.most_saving)}"
    cure = "A solve that is not stopped" if design.stopped == "interrupted" else "A longer Time limit"
    return f"The best saving lies between {ends}, for lack of a proof of {unproven}. {cure} may narrow that."


def bought_anyway(design: Design) -> float:
    """What the design spends on purchases that today would spend too."""
    return min(design.today.costs.get("purchases", 0), design.costs.get("purchases", 0)) if design.today else 0


def stages_verdict(design: Design, plant: Plant | None = None) -> str:
    """The point past which more moves hardly pay. Empty without stages."""
    stages = design.stages
    if not stages:
        return ""
    whole, knee = stages[-1], enough(stages)
    if any(stage.total_cost is None and stage.proven and stage.most == whole.most - 1 for stage in stages):
        return f"No design keeps the limits with fewer than {counted(whole.moves, 'move')}."
    if knee is None:
        return "There is no saving against today, so compare the rows by their total cost."
    found = "" if design.business_case and design.business_case.settled else " that was found"
    if knee.moves < whole.moves and knee.saving and whole.saving:
        have, rest = f"With {counted(knee.moves, 'move')} you have", whole.saving - knee.saving
        if not rest:
            return f"{have} the whole saving{found}."
        share, more = min(knee.saving / whole.saving, 0.99), "All" if found else "More hardly pay: all"
        return f"{have} {share:.0%} of the saving{found}. {more} {whole.moves:,} add {money(plant, rest)} to that."
    if whole.moves == 1:
        return f"One move gives the whole saving{found}."
    for stage in stages:
        lost = stage.bound - (whole.total_cost or 0)
        if stage.most == whole.most - 1 and lost > (1 - ENOUGH) * (whole.saving or 0):
            return f"With fewer than all {whole.moves:,} moves, over {1 - ENOUGH:.0%} of the saving{found} is lost."
    return f"It is not known whether fewer than {whole.moves:,} moves give {ENOUGH:.0%} of the saving{found}."


def _span(plant: Plant) -> str:
    settings = plant.settings
    return f"over {counted(settings.terms[2], 'year')} at present value" if settings.present_value else "in one year"


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def _rate(rate: float) -> str:
    return f"{rate:.1%}" if rate < 1 else f"{rate:,.0%}"


def _years(years: float) -> str:
    if not years:
        return "at once"
    return f"{years:.1f} years" if years >= 1 else counted(max(1, round(12 * years)), "month")


def _investment(plant: Plant, case: BusinessCase, design: Design) -> str:
    moving, anyway = design.costs.get("relocations", 0), bought_anyway(design)
    uses = [
        f"{money(plant, cost)} to {verb}"
        for verb, cost in (("move", moving), ("buy", case.investment - moving))
        if cost
    ]
    later = ", at present value" if case.investment > moving and any(row.year > 1 for row in design.purchases) else ""
    nothing = "No Relocation cost is given for the machines that move." if design.relocations else "Nothing."
    left_out = f" That leaves out {money(plant, anyway)} for purchases, as today needs as much." if anyway else ""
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


def _today(plant: Plant, case: BusinessCase, today: Design) -> str:
    if not today.found:
        return " ".join(problem.message for problem in today.problems)
    held = "Capacity, not Max load" if case.today_over_max_load else "Max load" * (plant.settings.max_load < 1)
    cheapest = "cheapest way to run with every machine where it stands" + f", held to {held}" * bool(held)
    if not today.total_cost:
        return "No cost that applies to today is given."
    if gap_amount(today):
        return f"Within {gap(plant, today)} of the {cheapest}."
    return f"On guessed figures, the {cheapest}." if plant.guesses else f"Proven to be the {cheapest}."
