"""What to say of a heading that is nearly one of ours. Following a suggestion must not lead to a wrong total."""

from __future__ import annotations

import re

from ..files.grid import Value
from .names import label_of, likeness, quoted, unit_of
from .schema import Column

TIME_UNITS = {"seconds": r"\b(s|secs?|seconds?)\b", "minutes": r"\bmin(s|utes?)?\b", "hours": r"\b(h|hrs?|hours?)\b"}
_HARMLESS = re.compile(
    "a|per|in|of|the|no|number|annual|yearly|year|unit|piece|pc|std|standard|cycle|run|process|operation|op|machine|"
    "machining|available"
)
"""Words beside a title that leave its meaning as it is. Queue time is no Time, and Monthly demand no Demand."""
_OTHER_WORDS = {
    "setup": r"set ?up|changeover",
    "lot_size": r"(batch|lot) ?(size|qty|quantity)?$",
    "route": r"^(variant|version|option|alt|alternative|(process )?plan|path)( no| id)?$",
}


def meant(text: Value, missing: list[Column], *, holds_numbers: bool) -> Column | None:
    """The column that this heading is closest to, if it is close."""
    fitting = [column for column in missing if holds_numbers or not column.numeric or column.required]
    words = " ".join(_words(text))
    for column in fitting:
        if column.field in _OTHER_WORDS and re.search(_OTHER_WORDS[column.field], words):
            return column
    best = max(fitting, key=lambda column: likeness(text, column.title), default=None)
    if best and best.added and not (holds_numbers or len(_words(text)) == len(best.title.split())):
        return None
    enough = 0.8 if best and best.added else 0.74
    return best if best and len(str(text)) < 40 and likeness(text, best.title) >= enough else None


def suggestion(text: Value, column: Column, *, alone: bool) -> str:
    """``alone`` is whether no other heading is as close to this column."""
    start = f"The column {quoted(text)} is not read."
    words = _words(text)
    timed = "time unit" in column.unit
    units = [word for word in words if timed and any(re.fullmatch(unit, word) for unit in TIME_UNITS.values())]
    filler = {word for word in words if _HARMLESS.fullmatch(word)} - set(_words(column.title))
    rest = [word for word in words if word not in units and word not in filler]
    if column.field == "setup":
        rest = [word for word in rest if word not in ("time", "lot")]
    own = label_of(column.title)
    slip = abs(len(label_of("".join(rest))) - len(own)) <= 2 or own.startswith(label_of("".join(rest)) or "?")
    if column.numeric and not (slip and alone):
        return (
            f"{start} Rename it “{column.title}” only if the following is true of it. "
            f"{column.help.split('.')[0]} ({column.unit}). If it is not input, give it a heading unlike that."
        )
    unit = unit_of(text) or " ".join(units)
    title = f"{column.title} ({unit})" if unit and column.numeric else column.title
    return f"{start} Did you mean “{title}”? Rename it so, or give it a heading unlike that if it is not input."


def _words(text: Value) -> list[str]:
    """SetupTime_Min has three. What is in brackets is a unit, and is left out."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\(.*?\)|\[.*?\]", " ", str(text)[:80])
    return re.findall(r"[^\W_]+", spaced.casefold())
