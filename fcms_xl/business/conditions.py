"""What must be true, in plain words."""

from __future__ import annotations

from ..core.business import BreakEven
from ..core.design import Design
from ..core.plant import Plant
from ..sheets.words import is_guess, money
from .break_even import DEMAND, HOLDING, RELOCATION, TRAVEL

TITLE = "What must be true"
NOTE = "One input changes at a time, and the design stays as it is. The one with the least room to change is first."


def must_be_true(plant: Plant, row: BreakEven) -> str:
    """One condition, as a sentence."""
    subject = {RELOCATION: "The Relocation cost of all moves", DEMAND: "The Demand"}.get(row.input, f"The {row.input}")
    units = {
        RELOCATION: "",
        DEMAND: " units a year",
        HOLDING: " a year",
        TRAVEL: " for a trip over one unit of distance",
    }
    unit = units.get(row.input, " a trip")
    now = f"now {_amount(plant, row, row.now)}" + ", a guess" * is_guess(plant, row.input)
    if row.value is None:
        return (
            f"{subject} ({now}) can fall to 0, and the design {'should still pay' if row.estimate else 'still pays'}."
        )
    side = "more than" if row.value < row.now else "less than"
    return f"{subject} must be {side} {'about ' * row.estimate}{_amount(plant, row, row.value)}{unit} ({now})."


def _amount(plant: Plant, row: BreakEven, value: float) -> str:
    if row.input == DEMAND:
        return f"{value:,.{0 if value >= 100 else 1}f}"
    if row.input == TRAVEL and value < 1:
        return money(plant, value, 4)
    return f"{value:.1%}" if row.input == HOLDING else money(plant, value)


def first_condition(plant: Plant, design: Design) -> str:
    """That of the input which matters most. Empty if the design pays whatever they are."""
    rows = [row for row in design.business_case.break_even if row.value is not None] if design.business_case else []
    if not rows:
        return ""
    said = must_be_true(plant, rows[0])
    return f"For it to pay, {said[0].lower()}{said[1:]}"
