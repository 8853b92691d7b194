"""Cells that list several names: the machines of a step, and the current cells of a machine's copies."""

from __future__ import annotations

import re
from collections.abc import Container

from .findings import Findings
from .names import key_of, name_of, quoted
from .records import Records

_SEPARATOR = re.compile(r"([,;，；、])")
_OTHER_SEPARATORS = (r"[\r\n]", r"[/\\|+&]|\s(?:and|und|-)\s", r"\.", r"\s")
_MOST_COMMAS = 8
"""In one name within a list. More would only slow a long list down."""


def names_in(text: str, known: Container[str]) -> list[str]:
    """The names in a list. A known name stays whole though it holds a comma, and the longest comes first."""
    if key_of(text) in known:
        return [text]
    pieces, names, start = _SEPARATOR.split(text), [], 0
    while start < len(pieces):
        ends = range(min(start + 2 * _MOST_COMMAS + 1, len(pieces)), start + 1, -2)
        end = next((end for end in ends if key_of("".join(pieces[start:end]).strip()) in known), start + 1)
        names.append("".join(pieces[start:end]).strip())
        start = end + 1
    return [name for name in names if name] or [text]


def mend_current_cells(machines: Records, cells: Container[str], findings: Findings) -> None:
    """Puts commas where a line break, a slash or the like parts the cells of a machine's copies.

    It takes known cells, or as many lines as copies. What only looks like a list is one department, with a warning.
    """
    texts, at = machines.values["current_cell"], machines.header.columns.get("current_cell", 0)
    alone = {key_of(name) for text in texts if text for name in names_in(text, cells)}
    for index, (text, count) in enumerate(zip(texts, machines.values["count"])):
        if not text or key_of(text) in cells or _SEPARATOR.search(text) or machines.values["shared"][index]:
            continue
        typed, place = machines.grid.rows[machines.rows[index]][at], machines.place(index, "current_cell")
        for separator in _OTHER_SEPARATORS:
            pieces = [name for piece in re.split(separator, str(typed)) if (name := name_of(piece))]
            if len(pieces) < 2 or (separator == r"\." and not re.fullmatch(r"\d+\.\d+", text)):
                continue
            known = all(key_of(piece) in cells or key_of(piece) in alone for piece in pieces)
            advice = f"If it lists the cells of its copies, type {'; '.join(pieces)}."
            if separator == r"\." and known and len(pieces) == count:  # 1,10 is stored as 1.1 too
                findings.error(place, f"Current cell is the number {text}, perhaps typed with a comma. {advice}")
            elif len(pieces) == count and (known or separator == _OTHER_SEPARATORS[0]):
                texts[index] = ", ".join(pieces)
            elif separator != r"\s" and (len(pieces) == count or (known and (count or 1) > 1)):
                findings.warning(place, f"{quoted(text)} is read as one old department. {advice}", "list")
            else:
                continue
            break
