"""Tries each thing that a button depends on, and says how to mend what fails."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from ..analyses import perform
from ..core.problems import FcmsError
from ..examples import paper
from ..files.opening import open_book
from ..output import write_new
from ..solvers.clock import Clock
from .addin import recorded_in, xlwings_version
from .install import Setup

PUBLISHED_TOTAL = 137_462.5
_INSTALL = "Close Excel and run fcms-xl install, or the setup file."
_REINSTALL = "Run the setup file again, or install fcms-xl with pip's --force-reinstall."
_AS_A_BUTTON = "import fcms_xl.excel.buttons, fcms_xl.excel.bridge as bridge; bridge.check_engine()"


class Finding(NamedTuple):
    verdict: Literal["ok", "note", "FAULT"]
    text: str


def examine(setup: Setup) -> Iterator[Finding]:
    yield _solves("HiGHS", "FAULT", _REINSTALL)
    yield _solves("CBC", "note", "Solver = Auto then uses HiGHS. On an Apple silicon Mac, CBC needs Rosetta.")
    yield warm_up()
    if missing := [path for path in setup.files if not path.exists()]:
        what = "The add-in is" if setup.addin else "LibreOffice's link to this Python is"
        yield Finding("FAULT" if setup.addin else "note", f"{what} not installed ({missing[0]}). Run fcms-xl install.")
        return
    if setup.launcher and setup.launcher.read_text("utf-8") != setup.launcher_text:
        yield Finding("FAULT", f"{setup.launcher} starts another Python than {setup.python}. {_INSTALL}")
    if setup.addin:
        yield from _addin(setup, setup.addin)
    yield _starts(setup)


def warm_up() -> Finding:
    """Compile the search's loops now, or the first solve would spend its Time limit on that."""
    try:
        from ..warm_up import warm_up as compile_loops

        compile_loops()
    except Exception as error:
        return Finding("FAULT", f"The compiled search does not run ({error}). {_REINSTALL}")
    return Finding("ok", "The searches are compiled.")


def _solves(solver: str, failure: Literal["note", "FAULT"], remedy: str) -> Finding:
    """Write the paper's example, read it back and solve it."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "example.xlsm")
            write_new(path, paper())
            design = perform("solve", open_book(path), Clock(), {"Solver": solver}).design
        if not design or not abs(design.total_cost - PUBLISHED_TOTAL) < 0.05:
            raise FcmsError(f"it gives {design}")
    except Exception as error:
        return Finding(failure, f"{solver} does not solve the paper's example ({error}). {remedy}")
    return Finding("ok", f"{solver} solves the paper's example: {design.total_cost:,.1f}.")


def _addin(setup: Setup, path: Path) -> Iterator[Finding]:
    try:
        python, version, has_ribbon = recorded_in(path)
    except Exception:
        yield Finding("FAULT", f"The add-in {path} is damaged. {_INSTALL}")
        return
    if python == str(setup.launcher or setup.python):
        yield Finding("ok", f"The add-in {path} starts this Python.")
    else:
        yield Finding("FAULT", f"The add-in starts {python}, but this is {setup.python}. {_INSTALL}")
    if not has_ribbon:
        yield Finding("FAULT", f"The add-in is from an earlier fcms-xl, and refuses new workbooks. {_INSTALL}")
    if version == xlwings_version():
        yield Finding("ok", f"The add-in and Python both have xlwings {version}.")
    else:
        yield Finding(
            "FAULT", f"The add-in was built with xlwings {version}, but Python has {xlwings_version()}. {_INSTALL}"
        )
    dll = f"xlwings64-{xlwings_version()}.dll"
    if setup.platform == "win32" and not any((folder / dll).exists() for folder in Path(setup.python).parents[:2]):
        yield Finding("note", f"{dll} is not beside Python, so formulas answer from VBA. The buttons do not need it.")


def _starts(setup: Setup) -> Finding:
    """Start Python as a button would."""
    command = [str(setup.launcher or setup.python), "-P", "-c", _AS_A_BUTTON]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
        cause = done.returncode and (done.stderr.strip().splitlines() or ["no message"])[-1].split(": ", 1)[-1]
    except (OSError, subprocess.TimeoutExpired) as error:
        cause = str(error)
    if cause:
        return Finding("FAULT", f"No button can work ({cause}). {_REINSTALL}")
    return Finding("ok", "Python starts and loads the buttons' code.")
