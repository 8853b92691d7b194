"""Which file a command may write, and what goes into it. No workbook of the user's own is ever lost."""

from __future__ import annotations

import filecmp
import functools
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from .core.garbage import collected_rarely
from .core.plant import Plant
from .core.problems import FcmsError
from .core.run import Run
from .files.writing import check_writable, written_whole
from .report.filling import whole_set
from .report.xlsx.workbook import is_untouched, write_results, write_working_copy
from .sheets.sheet import ResultSheet
from .tables.read import is_partial
from .vba.project import workbook_project

_PAGES = (".html", ".htm")
_OUR_PAGE = b'<meta name="generator" content="fcms-xl'


def check_new(path: Path) -> None:
    if path.suffix.lower() != ".xlsm":
        raise FcmsError(f"The workbook has buttons, so its name must end in .xlsm: try {path.stem}.xlsm.")
    if path.exists() or path.is_symlink():
        raise FcmsError(f"{path} exists already and is left as it is: choose another name.")
    check_writable(path)


def free_name(path: Path) -> Path:
    """This name, or the first of "name (2)", "name (3)" ... that no file has."""
    names = (path.with_stem(f"{path.stem} ({n})") if n > 1 else path for n in count(1))
    return next(name for name in names if not name.exists() and not name.is_symlink())


@collected_rarely()
def write_new(path: Path, plant: Plant, *, grid: bool = False) -> None:
    check_new(path)
    _write_copy(path, plant, whole_set(Run(), None, with_blanks=True), grid=grid)


def _write_copy(path: Path, plant: Plant, sheets: list[ResultSheet], *, grid: bool = False) -> None:
    """An import's warnings, map and record go along. Where there are none, the importer is not loaded."""
    if plant.warnings:
        from .importing.sheet import carried_sheets

        sheets = [*sheets, *carried_sheets(plant)]
    add_sheets = None
    if plant.import_sheets:
        from .report.xlsx.map_sheet import carry_map

        add_sheets = functools.partial(carry_map, plant)
    write_working_copy(path, plant, sheets, workbook_project, grid=grid, add_sheets=add_sheets)


def default_output(source: Path, ending: str) -> Path:
    source = source.resolve() if source.name in ("", "..") else source
    return source.with_name(f"{source.name if source.is_dir() else source.stem}.{ending}.xlsm")


def check_output(path: Path, source: Path | None = None) -> None:
    """Raise FcmsError before the solve, if its results could not go to ``path``."""
    if path.suffix.lower() not in (".xlsm", ".xlsx", ".dxf", *_PAGES):
        endings = ".xlsm (a working copy), .xlsx (results alone), .html (a page) or .dxf (the floor)"
        raise FcmsError(f"Cannot write {path}: the name must end in {endings}.")
    if source and path.exists() and source.exists() and path.samefile(source):
        raise FcmsError(f"Cannot write {path}: that is the input, which is never written to.")
    check_writable(path)


@collected_rarely()
def write_run(path: Path, run: Run, source: Path | None = None) -> list[str]:
    """Says what it wrote. An invalid input makes no working copy."""
    ending, name = path.suffix.lower(), source.resolve().name if source else None
    drawn = run.design and run.design.found
    if (ending == ".xlsm" and run.plant is None) or (ending == ".dxf" and not drawn):
        return [f"{path} is from an earlier run, and is left as it was."] if path.exists() else []
    if ending == ".xlsm" and run.plant and is_partial(run.plant):
        why = "A working copy would lack the data that has errors, so the results are written alone."
        return [why, *write_run(free_name(path.with_suffix(".xlsx")), run, source)]
    with users_work_kept(path) as kept:
        if ending in _PAGES:
            from .report.html import write_report

            write_report(path, run, name)
        elif run.plant and run.design and ending == ".dxf":
            from .floor.dxf import write_dxf

            write_dxf(path, run.plant, run.design)
        elif run.plant and ending == ".xlsm":
            _write_copy(path, run.plant, whole_set(run, name or "the input", with_blanks=True))
        else:
            write_results(path, whole_set(run, name or "the input", with_blanks=False))
    return [*kept, f"Wrote {path}"]


@contextmanager
def users_work_kept(path: Path) -> Iterator[list[str]]:
    """Says where the copy is. If the new file is not written after all, the old one stands, and its copy goes."""
    if not path.exists() or not _may_hold_work(path):
        yield []
        return
    copy = next(name for n in count(1) if not os.path.lexists(name := path.with_stem(f"{path.stem} (kept {n})")))
    with written_whole(copy) as draft:
        shutil.copy(path, draft)
    try:
        yield [f"Kept the earlier {path.name}, which may hold your own work, as {copy}"]
    except BaseException:
        with suppress(OSError):
            if filecmp.cmp(path, copy, shallow=False):
                copy.unlink()
        raise


def _may_hold_work(path: Path) -> bool:
    """A workbook or a drawing that someone has saved under this name, or a page that is not ours."""
    if path.suffix.lower() == ".dxf":
        from .floor import dxf

        return not dxf.is_untouched(path)
    with path.open("rb") as file:
        start = file.read(2000)
    if path.suffix.lower() in _PAGES:
        return bool(start) and _OUR_PAGE not in start
    return start.startswith((b"PK", b"\xd0\xcf")) and not is_untouched(path)
