"""What we tell the user when something is wrong."""

from __future__ import annotations

import errno
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Place(NamedTuple):
    """A sheet as the user named it, and a cell such as ``B3``."""

    sheet: str | None = None
    cell: str | None = None

    def __str__(self) -> str:
        return "!".join(piece for piece in self if piece)


class Limit(NamedTuple):
    """One limit in the input: a field of the row with this name, in a table of the Plant."""

    table: str
    name: str
    field: str


class Fix(NamedTuple):
    """A new value for a limit. For a rule it is None: delete the rule."""

    limit: Limit
    value: float | None


@dataclass(frozen=True)
class Problem:
    """An error stops the solve; a warning does not."""

    message: str
    place: Place = Place()  # noqa: RUF009
    severity: Literal["error", "warning"] = "error"
    fix: Fix | None = None
    more_fixes: tuple[Fix, ...] = ()
    """Where one message gives many changes: those after the first."""

    @property
    def fixes(self) -> tuple[Fix, ...]:
        return (self.fix, *self.more_fixes) if self.fix else ()

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place.sheet else self.message


class FcmsError(Exception):
    """A failure whose text is fit to show to the user as it is."""


class InvalidInput(FcmsError):
    """The input has errors. ``problems`` holds them all, and the warnings."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(message: str) -> InvalidInput:
    """The error for an input that cannot be read at all."""
    return InvalidInput([Problem(message)])


def in_plain_words(error: Exception) -> str:
    """One sentence for any failure, expected or not."""
    if isinstance(error, FcmsError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, or solve a smaller plant."
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return "The disk is full. Make room on it, and try again. Your data is unchanged."
    return (
        f"fcms-xl stopped on an unexpected fault ({type(error).__name__}: {error}). Your data is unchanged. "
        "Run fcms-xl doctor; if it finds nothing, please report this message."
    )


def plain(number: float) -> str:
    """A number as it would be typed into a cell."""
    return f"{number:.13g}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """``A, B and C``, cut short with a count when there are more than ``most``."""
    words = list(names)
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
