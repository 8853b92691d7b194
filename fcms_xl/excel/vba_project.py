"""VBA projects, built from the text in vba/."""

from __future__ import annotations

import tempfile
import zipfile
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile

WORKBOOK_MODULES = ("FcmsButtons", "FcmsFormulas", "FcmsHost", "FcmsLibreOffice")


def source_of(module: str) -> str:
    return resources.files(__package__).joinpath("vba", f"{module}.bas").read_text("ascii")


def workbook_project(sheets: int) -> bytes:
    """The vbaProject.bin of a workbook. It holds nothing about this computer or its xlwings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        with xlsxwriter.Workbook(path, {"in_memory": True}) as blank:
            for _ in range(sheets):
                blank.add_worksheet()
        with ExcelFile(path) as book:
            book.add_vba_project()
            for module in book.module_names():
                book.set_module(module, source_of(module.rstrip("0123456789")).replace("\n", "\r\n"))
            save_with(book, {module: source_of(module) for module in WORKBOOK_MODULES})
        with zipfile.ZipFile(path) as archive:
            return archive.read("xl/vbaProject.bin")


def save_with(book: ExcelFile, modules: Mapping[str, str]) -> None:
    for name, source in modules.items():
        book.vba_project().add_module(name, source.replace("\n", "\r\n"))
    book.save()
