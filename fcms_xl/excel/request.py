"""The folder in which a macro and Python meet. The other half is vba/FcmsRequest.bas.

The macro writes ``request``, and ``stop`` when the user asks for that. Python keeps ``stage`` up to date, and last
writes ``message``. It may add ``open``, a workbook to open, or ``again``, an order to repeat with the answer to that
message. What starts Python adds ``log`` and ``done``. Text crosses as the codes of its UTF-16 units.
"""

from __future__ import annotations

import math
import os
import struct
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from ..output import free_name
from ..solvers.clock import Clock, Progress

LOOK_EVERY = 0.25
"""Seconds. Less answers Stop sooner, and writes the stage more often."""
LONGEST_MESSAGE = 1000
"""Characters. A message box shows about as many."""


class Request(NamedTuple):
    action: str
    detail: str = ""
    window: str = ""
    """Excel's handle, on Windows."""
    documents: str = ""
    """The folder that the user saves in by default."""
    book: str = ""
    folder: str = ""
    """The workbook's: empty if it was never saved, and a URL if it is in the cloud."""
    sheet: str = ""
    """The one in front."""
    edition: str = ""
    """Of the macros that sent it. Those of the first two do not say."""
    copy: str = ""
    """This is a copy of the workbook as it is now, if the macro saved one."""

    @property
    def is_current(self) -> bool:
        """Whether they open a new workbook, ask a question and bring back a folded sheet."""
        return bool(self.edition)


def read_request(folder: Path) -> Request:
    fields = (folder / "request").read_text("ascii").split(";")
    units = ([int(code) % 2**16 for code in field.split()] for field in fields)
    request = Request(*(struct.pack(f"<{len(each)}H", *each).decode("utf-16-le", "surrogatepass") for each in units))
    copy = folder / "input.xlsx"
    return request._replace(copy=str(copy) if copy.exists() else "")


def beside(request: Request, ending: str) -> Path:
    """Give a name beside the workbook that no file has yet."""
    return free_name(first_folder(request.folder, request.documents) / f"{Path(request.book).stem} {ending}")


def first_folder(*names: str) -> Path:
    """Give the first of these folders that can be written in. One in the cloud cannot."""
    folders = (*map(Path, names), Path.home() / "Documents")
    return next((at for at in folders if at.is_absolute() and at.is_dir() and os.access(at, os.W_OK)), Path.home())


def reply(folder: Path, name: str, text: str) -> None:
    units = struct.iter_unpack("<H", text.encode("utf-16-le", "surrogatepass"))
    (folder / name).write_text(" ".join(str(unit) for (unit,) in units), "ascii")


def finish(folder: Path, message: str) -> None:
    reply(folder, "message", message if len(message) <= LONGEST_MESSAGE else f"{message[:LONGEST_MESSAGE]}...")


class Status:
    """The stage, the best cost and the time left. The last two stay on show through stages that give none."""

    def __init__(self) -> None:
        self.progress = Progress("Starting")

    def hear(self, progress: Progress) -> None:
        cost = self.progress.cost if progress.cost is None and progress.ends == self.progress.ends else progress.cost
        self.progress = progress._replace(cost=cost)

    def __str__(self) -> str:
        left = self.progress.ends - time.monotonic()
        if not 0 < left < math.inf:
            return str(self.progress)
        minutes, seconds = divmod(math.ceil(left), 60)
        return f"{self.progress}, at most {minutes}:{seconds:02} left"


@contextmanager
def watched(folder: Path) -> Iterator[Clock]:
    """A clock that the user can stop, and whose progress they see. The search itself never waits for Excel."""
    status, ended = Status(), threading.Event()
    clock = Clock(listener=status.hear)

    def watch() -> None:
        while not ended.is_set():
            if (folder / "stop").exists():
                clock.stop()
            with suppress(OSError):  # the macro is reading it
                (folder / "stage").write_text(f"{'Stopping. ' * clock.stopped}{status}", "ascii", "replace")
            ended.wait(LOOK_EVERY)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield clock
    finally:
        ended.set()
        watcher.join()
