"""Collects the problems of one reading, and folds their repeats."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

from ..core.problems import Place, Problem, listed

MOST_REPEATS = 3
MOST_OF_A_KIND = 20


@dataclass
class Findings:
    """A *kind* is one way for one column to be wrong."""

    kinds: dict[tuple[str | None, str], dict[str, list[Problem]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(list))
    )
    hints: dict[str, Callable[[], str]] = field(default_factory=dict)
    errors: int = 0
    brief: bool = False
    """Whether many problems of one kind are one message, with their count."""

    @property
    def failed(self) -> bool:
        return self.errors > 0

    def error(self, place: Place, message: str, kind: str = "", hint: Callable[[], str] | None = None) -> None:
        """A ``hint`` is slow to work out, so it is called only if the problem is shown."""
        self.errors += 1
        self._add(place, message, kind, "error")
        if hint:
            self.hints.setdefault(message, hint)

    def warning(self, place: Place, message: str, kind: str = "") -> None:
        self._add(place, message, kind, "warning")

    def _add(self, place: Place, message: str, kind: str, severity: Literal["error", "warning"]) -> None:
        same = self.kinds[place.sheet, kind or message][message]
        if not same or place not in (same[0].place, same[-1].place):
            same.append(Problem(message, place, severity))

    def problems(self) -> tuple[Problem, ...]:
        """Errors first, then by sheet and row."""
        shown: list[Problem] = []
        for messages in self.kinds.values():
            groups = list(messages.values())
            if self.brief and sum(map(len, groups)) > MOST_REPEATS:
                first, *rest = (problem for same in groups for problem in same)
                more = f" There are {len(rest):,} more like it, in {_cells(rest)}."
                shown.append(replace(first, message=first.message + self.hints.get(first.message, str)() + more))
                continue
            for same in groups[:MOST_OF_A_KIND]:
                text = same[0].message + self.hints.get(same[0].message, str)()
                if len(same) > MOST_REPEATS:
                    same, text = same[:1], f"{text} The same goes for {_cells(same[1:])}."
                shown += [replace(problem, message=text) for problem in same]
            if rest := [problem for same in groups[MOST_OF_A_KIND:] for problem in same]:
                more = f" There are more like it in {_cells(rest[1:])}." if rest[1:] else ""
                shown.append(replace(rest[0], message=rest[0].message + more))
        sheets = list(dict.fromkeys(problem.place.sheet for problem in shown))

        def order(problem: Problem) -> tuple[str, int, int]:
            row = "".join(filter(str.isdigit, problem.place.cell or "0"))
            return problem.severity, sheets.index(problem.place.sheet), int(row)

        return tuple(sorted(shown, key=order))


def _cells(problems: list[Problem]) -> str:
    return listed(dict.fromkeys(problem.place.cell or "" for problem in problems), 5)
