"""The Import button, which takes files or the sheets of the open workbook."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlsplit
from urllib.request import url2pathname

from ..core.problems import FcmsError, InvalidInput
from ..files.grid import Book
from ..files.opening import open_sources
from .request import LONGEST_MESSAGE

if TYPE_CHECKING:
    from ..importing import Imported

_ANSWER = "?"
"""Begins each line of an order's detail that the user typed. The others are files."""
_HOW = "Type below which column holds what, for example  Time=Run hours; Part=Item.  Or cancel, and correct the export."


class Question(NamedTuple):
    fault: str
    order: str
    """To be sent again, with the answer added."""

    @property
    def text(self) -> str:
        plain = re.sub(r'--column "([^"]*)"', r"\1", re.sub(r'--sheet "([^"]*)"', r"Sheet=\1", self.fault))
        return f"{plain[: LONGEST_MESSAGE - len(_HOW) - 2]}\n\n{_HOW}"


def picked_files(detail: str) -> list[Path]:
    """LibreOffice names them by URL."""
    lines = (line for line in detail.split("\n") if line and not line.startswith(_ANSWER))
    return [Path(url2pathname(urlsplit(line).path) if line.startswith("file:") else line) for line in lines]


def imported_or_question(action: str, detail: str, sheets: Book) -> Imported | Question:
    """Of the files that were picked, or else of these sheets."""
    from ..importing import import_book

    book = open_sources(files) if (files := picked_files(detail)) else sheets
    try:
        answers = _answers(detail)
        sheet, period = (answers.pop(key, None) for key in ("Sheet", "Period"))
        return import_book(book, answers, sheet, _years(period))
    except InvalidInput as error:
        fault = str(error)
    except FcmsError as error:
        fault, detail = str(error), detail.rpartition("\n")[0]
    return Question(fault, f"{action}||{detail}\n{_ANSWER}")


def _answers(detail: str) -> dict[str, str]:
    """A later answer takes the place of an earlier one."""
    typed = (piece for line in detail.split("\n") if line.startswith(_ANSWER) for piece in line[1:].split(";"))
    answers = {}
    for piece in filter(str.strip, typed):
        role, equals, heading = piece.strip(' "').partition("=")
        if not equals:
            raise FcmsError(f"“{piece.strip()}” has no = in it.")
        answers[role.strip() if ":" in role else role.strip().capitalize()] = heading.strip()
    return answers


def _years(period: str | None) -> float | None:
    if period is not None and not re.fullmatch(r"(?=.*[1-9])\d{0,3}[.,]?\d{1,9}", period):
        raise FcmsError(f"The Period is a number of years, such as 0.5, not “{period}”.")
    return None if period is None else float(period.replace(",", "."))
