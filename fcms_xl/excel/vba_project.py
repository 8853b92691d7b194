"""VBA projects, built from the text in vba/."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind

WORKBOOK_MODULES = ("ThisWorkbook", "FcmsButtons", "FcmsFormulas", "FcmsLibreOffice")


def source_of(module: str) -> str:
    return resources.files(__package__).joinpath("vba", f"{module}.bas").read_text("ascii")


@functools.cache
def workbook_project() -> bytes:
    """The vbaProject.bin of a workbook. It holds nothing about this computer or its xlwings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        write_project(path, {module: source_of(module) for module in WORKBOOK_MODULES})
        with ExcelFile(path) as book:
            return book.vba_project_bytes()


def write_project(path: Path, modules: Mapping[str, str]) -> None:
    """A new .xlsm or .xlam with these modules."""
    with ExcelFile.create_new(path) as book:
        project = book.vba_project()
        project.delete_module("Module1")
        for name, source in modules.items():
            if name == "ThisWorkbook":
                book.set_module(name, source.replace("\n", "\r\n"))
            else:
                project.add_module(name, source.replace("\n", "\r\n"), kind=VBAModuleKind.standard)
        book.save()
